// Prints NTL's milliseconds for one polynomial over GF(p)[a]/(modulus), in its fastest type for that field.
// Input: p, the modulus as [m0 m1 ...], and the polynomial as [[c0 c1 ...] ...], lowest first.
#include <NTL/GF2EXFactoring.h>
#include <NTL/GF2XFactoring.h>
#include <NTL/ZZX.h>
#include <NTL/ZZ_pEXFactoring.h>
#include <NTL/ZZ_pXFactoring.h>

#include <iostream>

using namespace NTL;

template <class Poly> void time_factoring(const Poly &f) {
    Vec<Pair<Poly, long>> factors;
    double start = GetTime();
    CanZass(factors, f);
    std::cout << long(1000 * (GetTime() - start)) << "\n";
}

template <class Poly> Poly monic(Poly f) {
    MakeMonic(f);
    return f;
}

int main() {
    ZZ p;
    std::cin >> p;
    ZZ_p::init(p);
    ZZ_pX modulus;
    Vec<ZZ_pX> coefficients;
    std::cin >> modulus >> coefficients;
    auto in_bits = [](const ZZ_pX &poly) { return conv<GF2X>(conv<ZZX>(poly)); };
    if (deg(modulus) == 1) {
        ZZ_pX f;
        for (long i = 0; i < coefficients.length(); i++) SetCoeff(f, i, ConstTerm(coefficients[i]));
        if (p == 2) time_factoring(in_bits(f));
        else time_factoring(monic(f));
    } else if (p == 2) {
        GF2E::init(in_bits(modulus));
        GF2EX f;
        for (long i = 0; i < coefficients.length(); i++) SetCoeff(f, i, conv<GF2E>(in_bits(coefficients[i])));
        time_factoring(monic(f));
    } else {
        ZZ_pE::init(modulus);
        ZZ_pEX f;
        for (long i = 0; i < coefficients.length(); i++) SetCoeff(f, i, conv<ZZ_pE>(coefficients[i]));
        time_factoring(monic(f));
    }
}

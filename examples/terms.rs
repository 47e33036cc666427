//! Builds a polynomial from its terms, and reads those of its factors: `cargo run --example terms`.

use sparsefactor::{Error, Notation, Options, Polynomial, Problem, Term, factor_as};

fn main() -> Result<(), Error> {
    // x^4 + 4 y^4
    let terms = vec![Term::new(1, &[4, 0]), Term::new(4, &[0, 4])];
    let polynomial = Polynomial { symbols: vec!["x".into(), "y".into()], terms };
    let problem = Problem::from_polynomial(polynomial, &Notation::default())?;

    for factor in factor_as::<Polynomial>(problem, &Options::default())?.factors {
        println!("a factor of multiplicity {}:", factor.multiplicity);
        let Polynomial { symbols, terms } = factor.polynomial;
        for Term { numerator, powers, .. } in terms {
            let powers = powers.iter().map(|&(symbol, exponent)| format!(" {}^{exponent}", symbols[symbol]));
            println!("  {numerator}{}", String::from_iter(powers));
        }
    }
    Ok(())
}

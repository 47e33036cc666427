//! Lines in the form in which results are printed. Two of them are two problems, even without `--lines`.

use super::lookahead::Lookahead;

pub(super) const DOUBT: &str = "each line is read as a problem of its own; give --lines to say so";

/// Terminals and editors wrap lines at these widths, also inside a name or a number. Two long lines of equal
/// length show any other width.
const WIDTHS: [usize; 7] = [72, 78, 79, 80, 100, 120, 132];

fn in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii()
}

/// Whether the text up to the line break at `at` is one such line, and another follows. Unless that has been
/// `seen` before, the second must not pass for the rest of the first.
pub(super) fn ends_at(input: &mut Lookahead, at: usize, seen: bool) -> bool {
    let Some(start) = input.peek(at + 1) else { return false };
    let first = input.bytes()[..at].trim_ascii_end();
    // A lone number with an indent is an exponent above its base.
    if !is_printed(first) || input.column > 1 && !seen && first.iter().all(u8::is_ascii_digit) {
        return false;
    }
    let (width, is_cut) = (first.len(), first.len() == at && in_word(first[at - 1]) && in_word(start));
    let end = input.search(at + 1, |bytes| memchr::memchr3(b'\n', b';', b'#', bytes));
    let second = input.bytes()[at + 1..end].trim_ascii_end();
    let is_full = WIDTHS.contains(&width) && second.len() <= width || width >= 60 && second.len() == width;
    is_printed(second) && (seen || start != b'-' && !(is_cut && is_full))
}

/// Outside brackets there are only names, numbers and operators, with spaces around those of a sum alone.
fn is_printed(line: &[u8]) -> bool {
    let (mut rest, mut depth, mut after_operand) = (line.strip_prefix(b"-").unwrap_or(line), 0_usize, false);
    loop {
        (rest, after_operand) = match rest {
            [] => return depth == 0 && after_operand,
            [b'\n' | b'\r', ..] => return false,
            [b'(' | b'[', tail @ ..] | [b'_', b'{', tail @ ..] => {
                depth += 1;
                (tail, false)
            }
            [b'{', tail @ ..] if depth > 0 => {
                depth += 1;
                (tail, false)
            }
            [b')' | b']' | b'}', tail @ ..] if depth > 0 => {
                depth -= 1;
                (tail, true)
            }
            [byte, tail @ ..] if depth > 0 || in_word(*byte) => (tail, true),
            [b' ', b'+' | b'-', b' ', tail @ ..] | [b'*' | b'/' | b'^' | b'.' | b'`', tail @ ..]
                if after_operand =>
            {
                (tail, false)
            }
            _ => return false,
        }
    }
}

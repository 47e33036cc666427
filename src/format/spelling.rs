//! The spelling of names and calls, apart from any one text.

/// The spelling that `x_1`, `x_{1}`, `x_(1)`, `x₁` and `Subscript[x,1]` share, and likewise `f[1, 2 x]` and
/// `f[1,2*x]`.
pub(super) fn plain_spelling(name: &str) -> String {
    if let Some((base, indices)) = name.strip_prefix("Subscript[").and_then(|inner| inner.split_once(',')) {
        return plain_spelling(&format!("{base}_{}", indices.replacen(']', "", 1)));
    }
    let (head, arguments) = name.split_at(head_of(name).len());
    if head.ends_with('_') && arguments.starts_with('(') && is_numeric(arguments) {
        return plain_spelling(&format!("{head}{}", arguments[1..].replacen(')', "", 1)));
    }
    let mut plain = String::new();
    let mut in_subscript = false;
    for character in head.chars().filter(|character| !"{} ".contains(*character)) {
        let digit = ('₀'..='₉').position(|subscript| subscript == character);
        if digit.is_some() && !in_subscript {
            plain.push('_');
        }
        in_subscript = digit.is_some();
        plain.push(digit.map_or(character, |digit| char::from(b'0' + digit as u8)));
    }
    let (mut in_string, mut after_space) = (false, false);
    for character in arguments.chars() {
        in_string ^= character == '"';
        if character != ' ' || in_string {
            let ends_operand = |last: char| last.is_alphanumeric() || ")]".contains(last);
            let starts_operand = character.is_alphanumeric() || "(\\".contains(character);
            if after_space && starts_operand && plain.ends_with(ends_operand) {
                plain.push('*');
            }
            plain.push(character);
        }
        after_space = character == ' ' && !in_string;
    }
    plain
}

/// The `f` of `f[x]` and of `f(1)`.
pub(super) fn head_of(name: &str) -> &str {
    &name[..name.find(['[', '(']).unwrap_or(name.len())]
}

/// Whether brackets hold nothing but integers.
pub(super) fn is_numeric(arguments: &str) -> bool {
    arguments.bytes().all(|byte| b"0123456789-, ()[]".contains(&byte))
}

/// The length of the brackets that open the text, with all that they hold. `None` unless they match.
pub(super) fn group_length(text: &str) -> Option<usize> {
    let (mut closers, mut in_string) = (Vec::new(), false);
    for (at, byte) in text.bytes().enumerate() {
        match byte {
            b'"' => in_string ^= true,
            _ if in_string => {}
            b'(' => closers.push(b')'),
            b'[' => closers.push(b']'),
            b'{' => closers.push(b'}'),
            b')' | b']' | b'}' => (closers.pop()? == byte).then_some(())?,
            _ => {}
        }
        if closers.is_empty() {
            return (at > 0).then_some(at + 1);
        }
    }
    None
}

/// The text with its wrapped lines joined.
pub(super) fn on_one_line(text: &str) -> String {
    let mut line = String::new();
    for part in text.split(['\n', '\r']).filter(|part| !part.trim().is_empty()) {
        match line.strip_suffix('\\') {
            Some(joined) => line.truncate(joined.len()),
            None if !line.is_empty() => line.push(' '),
            None => {}
        }
        line.push_str(&part.trim().replace('\t', " "));
    }
    line.trim_end_matches(['\\', ' ']).to_owned()
}

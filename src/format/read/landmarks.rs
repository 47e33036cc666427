//! Fast searches for the bytes that matter to the end of a problem in plain text.

/// Outside lists, the sign of a rule is looked for in so many bytes.
pub(super) const LEFT_BYTES: usize = 4096;

const SPECIAL: &[u8] = b";:\\\n\r#%/(";

/// The first byte that may end an expression or start a comment.
pub(super) fn first_special(bytes: &[u8]) -> Option<usize> {
    let special = |&byte: &u8| SPECIAL.iter().fold(false, |any, &special| any | (byte == special));
    // Without early exits, the test of a block compiles to vector instructions.
    let blocks = bytes.as_chunks::<32>().0.iter();
    let plain =
        32 * blocks.take_while(|block| !block.iter().fold(false, |any, byte| any | special(byte))).count();
    bytes[plain..].iter().position(special).map(|found| plain + found)
}

/// The same for the bytes that give a list or a rule its structure. It pauses where a left side would have ended.
pub(super) fn first_structural(bytes: &[u8]) -> Option<usize> {
    let structural = |byte: &u8| {
        matches!(byte, b')' | b'[' | b']' | b'{' | b'}' | b',' | b'"' | b'=' | b'>' | b'|')
            | SPECIAL.iter().fold(false, |any, special| any | (byte == special))
    };
    bytes.iter().take(LEFT_BYTES).position(structural).or((bytes.len() > LEFT_BYTES).then_some(LEFT_BYTES))
}

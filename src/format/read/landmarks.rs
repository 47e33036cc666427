//! Fast searches for the bytes that matter to the end of a problem in plain text.

/// Outside lists, the sign of a rule is looked for in so many bytes.
pub(super) const LEFT_BYTES: usize = 4096;

/// The commonest come first, since each triple is looked for only up to the last find.
const SPECIAL: [[u8; 3]; 3] = [*b"(/\n", *b";\\\r", *b":#%"];

/// A block stays in the cache for all triples, and bounds the search in vain.
const BLOCK_BYTES: usize = 2048;

/// The first byte that may end an expression or start a comment.
pub(super) fn first_special(bytes: &[u8]) -> Option<usize> {
    bytes.chunks(BLOCK_BYTES).enumerate().find_map(|(index, block)| {
        let earlier =
            |end: usize, &[a, b, c]: &[u8; 3]| memchr::memchr3(a, b, c, &block[..end]).unwrap_or(end);
        let first = SPECIAL.iter().fold(block.len(), earlier);
        (first < block.len()).then_some(index * BLOCK_BYTES + first)
    })
}

/// The same for the bytes that give a list or a rule its structure. It pauses where a left side would have ended.
pub(super) fn first_structural(bytes: &[u8]) -> Option<usize> {
    let structural = |byte: &u8| {
        matches!(byte, b')' | b'[' | b']' | b'{' | b'}' | b',' | b'"' | b'=' | b'>' | b'|')
            | SPECIAL.as_flattened().iter().fold(false, |any, special| any | (byte == special))
    };
    bytes.iter().take(LEFT_BYTES).position(structural).or((bytes.len() > LEFT_BYTES).then_some(LEFT_BYTES))
}

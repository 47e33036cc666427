//! A regular file whose long reads are shared among threads.
//!
//! Copying a large problem into fresh memory takes about as long as parsing it.

use std::cell::OnceCell;
use std::fs::File;
use std::io::{self, Read};
use std::os::unix::fs::FileExt;

use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::base::parallel;

/// What one thread reads at a time.
const SHARE_BYTES: usize = 1 << 18;

pub(super) struct SharedFile {
    file: File,
    size: u64,
    position: u64,
    threads: usize,
    /// Started by the first long read.
    pool: OnceCell<Option<ThreadPool>>,
}

impl SharedFile {
    pub(super) fn new(file: File, size: u64, threads: usize) -> Self {
        Self { file, size, position: 0, threads, pool: OnceCell::new() }
    }

    /// Fills the buffer, unless the file has shrunk or the threads cannot start.
    fn read_shared(&self, buffer: &mut [u8]) -> Option<()> {
        let pool = self
            .pool
            .get_or_init(|| ThreadPoolBuilder::new().num_threads(self.threads).build().ok())
            .as_ref()?;
        let (file, position, work) = (&self.file, self.position, buffer.len());
        let read = |index: usize, share: &mut &mut [u8]| {
            file.read_exact_at(share, position + (index * SHARE_BYTES) as u64).ok()
        };
        let mut shares: Vec<&mut [u8]> = buffer.chunks_mut(SHARE_BYTES).collect();
        pool.install(|| parallel::map_mut(&mut shares, work, read)).into_iter().collect()
    }
}

impl Read for SharedFile {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.size.saturating_sub(self.position).min(buffer.len() as u64) as usize;
        let count = match length > 2 * SHARE_BYTES && self.read_shared(&mut buffer[..length]).is_some() {
            true => length,
            false => self.file.read_at(buffer, self.position)?,
        };
        self.position += count as u64;
        Ok(count)
    }
}

//! The inputs as the library's stream takes them.

use std::sync::mpsc::{self, Receiver, TryRecvError};
use std::sync::{Arc, Mutex};
use std::thread;

use super::{Chunk, Entry, Inputs};
use crate::cli::failure::{Exit, Failure};
use crate::search::lock;
use crate::solver::{CELLS_A_READ, Feed, HasPuzzle};

/// A pipe brings small chunks, and this many make a fair batch.
const CHUNKS_READ_AHEAD: usize = 16;

/// What reading has shown so far.
#[derive(Clone, Copy, Default)]
pub(in crate::cli) struct InputNews {
    /// The highest code of any input that could not be read to its end.
    pub exit: Exit,
    /// How many entries there will be in all, if that can be told.
    pub expected: Option<u64>,
}

/// How the inputs are read.
enum Tap {
    Direct(Box<Inputs>),
    /// A thread waits on the pipe. The entries are what was left over of its last chunk.
    Thread(Receiver<Chunk>, std::vec::IntoIter<Entry>),
    Ended,
}

pub(in crate::cli) struct InputFeed {
    tap: Tap,
    news: Arc<Mutex<InputNews>>,
    entries_left: Option<u64>,
}

impl InputFeed {
    /// With `reads_ahead`, a pipe is read while other puzzles are searched.
    pub fn new(mut inputs: Inputs, reads_ahead: bool) -> Result<Self, Failure> {
        let tap = if reads_ahead && inputs.may_wait() {
            let (sender, chunks) = mpsc::sync_channel(CHUNKS_READ_AHEAD);
            let read = move || {
                while !inputs.is_at_end() && sender.send(inputs.read(usize::MAX)).is_ok() {}
            };
            // It is never joined: it may be waiting on the pipe when the command ends.
            let spawned = thread::Builder::new().spawn(read);
            spawned.map_err(|error| Failure::io("cannot start a thread", error))?;
            Tap::Thread(chunks, Default::default())
        } else {
            Tap::Direct(Box::new(inputs))
        };
        Ok(Self { tap, news: Arc::default(), entries_left: None })
    }

    pub fn news(&self) -> Arc<Mutex<InputNews>> {
        Arc::clone(&self.news)
    }
}

/// Reports the chunk's failures, updates `news`, and returns its entries.
fn unpack(chunk: Chunk, news: &Mutex<InputNews>) -> Vec<Entry> {
    let news = &mut *lock(news);
    news.exit = chunk.failures.into_iter().map(Failure::report).fold(news.exit, Exit::max);
    news.expected = chunk.expected;
    chunk.entries
}

impl Feed for InputFeed {
    type Item = Entry;

    fn read(&mut self, most: usize, may_wait: bool) -> Vec<Entry> {
        let (mut entries, mut cells) = (Vec::new(), 0);
        match &mut self.tap {
            Tap::Direct(inputs) if may_wait || !inputs.may_wait() => {
                let chunk = inputs.read(most);
                self.entries_left = chunk.left;
                entries = unpack(chunk, &self.news);
            }
            Tap::Thread(chunks, left_over) => {
                while entries.len() < most && cells < CELLS_A_READ {
                    let taken = left_over.by_ref().take(most - entries.len());
                    entries.extend(taken.inspect(|entry| cells += entry.weight()));
                    if entries.len() == most {
                        break;
                    }
                    let next = match may_wait && entries.is_empty() {
                        true => chunks.recv().map_err(|_| TryRecvError::Disconnected),
                        false => chunks.try_recv(),
                    };
                    match next {
                        Ok(chunk) => *left_over = unpack(chunk, &self.news).into_iter(),
                        Err(TryRecvError::Empty) => break,
                        Err(TryRecvError::Disconnected) => {
                            self.tap = Tap::Ended;
                            break;
                        }
                    }
                }
            }
            Tap::Direct(_) | Tap::Ended => {}
        }
        entries
    }

    fn is_at_end(&self) -> bool {
        match &self.tap {
            Tap::Direct(inputs) => inputs.is_at_end(),
            Tap::Thread(..) => false,
            Tap::Ended => true,
        }
    }

    fn items_left(&self) -> Option<u64> {
        self.entries_left
    }
}

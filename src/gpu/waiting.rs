//! One host loop for threads and for browsers.
//!
//! A browser hears from its GPU only while our code has returned to the event loop. So whatever
//! waits for a device is `async`. Elsewhere a device blocks the thread instead, and these futures
//! are over the first time that they are polled.

use std::pin::{Pin, pin};
use std::task::{Context, Poll, Waker};

/// A future that a trait object can return.
pub(super) type Eventually<'a, T> = Pin<Box<dyn Future<Output = T> + 'a>>;

/// Runs work that does not wait for a browser's GPU.
pub(crate) fn block_on<T>(work: impl Future<Output = T>) -> T {
    let mut work = pin!(work);
    loop {
        match work.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            Poll::Ready(result) => return result,
            Poll::Pending => std::thread::yield_now(),
        }
    }
}

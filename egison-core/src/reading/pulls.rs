//! Tells a parallel search whether one of its threads is inside a lazy list's iterator.

use alloc::sync::Arc;
use core::cell::RefCell;
use core::sync::atomic::AtomicUsize;
use core::sync::atomic::Ordering::SeqCst;

/// The number of pulls in progress on the threads of one search.
#[derive(Default)]
pub struct Pulls(AtomicUsize);

std::thread_local!(static WATCHER: RefCell<Option<Arc<Pulls>>> = const { RefCell::new(None) });

/// Uses `try_with`, since a list may be read while a thread's locals are being dropped.
fn watcher() -> Option<Arc<Pulls>> {
    WATCHER.try_with(|watcher| watcher.borrow().clone()).ok()?
}

impl Pulls {
    /// This thread's current counter, so that nested searches share one; otherwise a new one.
    pub fn watched_here() -> Arc<Pulls> {
        watcher().unwrap_or_default()
    }

    pub fn watch(pulls: &Arc<Pulls>) -> Watch {
        Watch(WATCHER.replace(Some(Arc::clone(pulls))))
    }

    pub fn is_under_way(&self) -> bool {
        self.0.load(SeqCst) > 0
    }
}

/// A guard that restores the thread's previous counter when dropped.
pub struct Watch(Option<Arc<Pulls>>);

impl Drop for Watch {
    fn drop(&mut self) {
        WATCHER.set(self.0.take());
    }
}

/// A guard that counts one pull until it is dropped.
pub struct Pull(Arc<Pulls>);

impl Pull {
    pub fn begin() -> Option<Pull> {
        let pulls = watcher()?;
        pulls.0.fetch_add(1, SeqCst);
        Some(Pull(pulls))
    }
}

impl Drop for Pull {
    fn drop(&mut self) {
        self.0.0.fetch_sub(1, SeqCst);
    }
}

//! The parts of a search that only `&mut self` reaches.

use core::panic::RefUnwindSafe;

use sync_wrapper::SyncWrapper;

/// A shared reference gives no access, so the cells within cost a search none of its auto traits.
pub struct Exclusive<T>(SyncWrapper<T>);

impl<T> RefUnwindSafe for Exclusive<T> {}

impl<T> Exclusive<T> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(value: T) -> Self {
        Exclusive(SyncWrapper::new(value))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn get_mut(&mut self) -> &mut T {
        self.0.get_mut()
    }
}

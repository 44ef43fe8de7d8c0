//! A wrapper for the parts of a search that are reached only through `&mut self`.

use core::panic::RefUnwindSafe;

use sync_wrapper::SyncWrapper;

/// A shared reference gives no access, so interior mutability does not make a search `!Sync`.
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

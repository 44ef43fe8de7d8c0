//! A persistent stack.

use alloc::sync::Arc;

/// Versions share their older entries.
pub struct Stack<T>(Option<Arc<(T, Stack<T>)>>);

impl<T> Clone for Stack<T> {
    #[inline]
    fn clone(&self) -> Self {
        Stack(self.0.clone())
    }
}

/// Iterative, since the default drop would take one call frame per entry.
impl<T> Drop for Stack<T> {
    fn drop(&mut self) {
        while let Some((_, mut older)) = self.0.take().and_then(Arc::into_inner) {
            self.0 = older.0.take();
        }
    }
}

impl<T> Stack<T> {
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }
}

#[inline]
pub fn empty<T>() -> Stack<T> {
    Stack(None)
}

#[inline]
pub fn push<T>(stack: Stack<T>, entry: T) -> Stack<T> {
    Stack(Some(Arc::new((entry, stack))))
}

#[inline]
pub fn pop<T: Clone>(mut stack: Stack<T>) -> Option<(T, Stack<T>)> {
    stack.0.take().map(Arc::unwrap_or_clone)
}

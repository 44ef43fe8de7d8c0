use crate::terms::editing::Editor;

/// A type whose values have children of the same type. It gives the pattern `**p` and
/// [`rewrite`](crate::rewrite).
///
/// Derive it where you can. Both methods must give the same children in the same order, each time.
///
/// ```
/// use egison::prelude::*;
///
/// struct Folder {
///     name: &'static str,
///     folders: Vec<Folder>,
/// }
///
/// impl Subterms for Folder {
///     fn for_each_child<'a>(&'a self, visit: impl FnMut(&'a Folder)) {
///         self.folders.iter().for_each(visit);
///     }
///     fn for_each_child_mut(&mut self, visit: impl FnMut(&mut Folder)) {
///         self.folders.iter_mut().for_each(visit);
///     }
/// }
///
/// let root = Folder { name: "src", folders: vec![Folder { name: "guide", folders: vec![] }] };
/// assert!(match_all(&root, Eql, mc!(**Folder { $name, .. } => *name)).eq(["src", "guide"]));
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no subterms",
    label = "this needs a type that implements `Subterms`",
    note = "put `#[derive(Subterms)]` on the type"
)]
pub trait Subterms: Sized {
    /// Visits the direct children, first to last.
    ///
    /// ```
    /// # use egison::prelude::*;
    /// #[derive(Subterms)]
    /// struct Tree(Vec<Tree>);
    ///
    /// let mut count = 0;
    /// Tree(vec![Tree(vec![Tree(vec![])]), Tree(vec![])]).for_each_child(|_| count += 1);
    /// assert_eq!(count, 2);
    /// ```
    fn for_each_child<'a>(&'a self, visit: impl FnMut(&'a Self));

    /// Visits them to change them. A derived impl first clones what it shares through an `Rc` or `Arc`.
    ///
    /// ```
    /// # use egison::prelude::*;
    /// #[derive(Subterms)]
    /// struct Tree(u8, Vec<Tree>);
    ///
    /// let mut tree = Tree(1, vec![Tree(2, vec![])]);
    /// tree.for_each_child_mut(|child| child.0 *= 10);
    /// assert_eq!((tree.0, tree.1[0].0), (1, 20));
    /// ```
    fn for_each_child_mut(&mut self, visit: impl FnMut(&mut Self));

    /// As `for_each_child_mut`, but it clones only on the way to a child that will change.
    #[doc(hidden)]
    #[inline]
    fn __egison_edit(&mut self, editor: &mut impl Editor<Self>) {
        self.for_each_child_mut(|child| editor.edit(child));
    }
}

/// The children are an array's elements or an object's values.
#[cfg(feature = "serde_json")]
impl Subterms for serde_json::Value {
    #[inline]
    fn for_each_child<'a>(&'a self, visit: impl FnMut(&'a Self)) {
        match self {
            Self::Array(elements) => elements.iter().for_each(visit),
            Self::Object(entries) => entries.values().for_each(visit),
            _ => {}
        }
    }

    #[inline]
    fn for_each_child_mut(&mut self, visit: impl FnMut(&mut Self)) {
        match self {
            Self::Array(elements) => elements.iter_mut().for_each(visit),
            Self::Object(entries) => entries.values_mut().for_each(visit),
            _ => {}
        }
    }
}

//! What `#[derive(Subterms)]` calls for each field.

use core::marker::PhantomData;

use crate::terms::editing::Editor;
use crate::terms::holders::{Along, Enter, Holds, Reads, Skip, Writes};
use crate::typing::probe::{General, Probe, Special, probe};
use crate::typing::ty::{Ty, unknown};

/// A field of type `F`, with the `Step` that finds the `T`s in it.
pub struct TermField<T, F: ?Sized, Step>(PhantomData<Ty<(T, Step)>>, PhantomData<F>);

#[inline]
pub fn entered<T, F: ?Sized, Route>() -> TermField<T, F, Enter<Route>> {
    TermField(PhantomData, PhantomData)
}

impl<T, F: ?Sized, Step> TermField<T, F, Step> {
    #[inline]
    pub fn __egison_each<'a>(self, field: &'a F, visit: &mut impl FnMut(&'a T))
    where
        Step: Reads<T, F>,
        T: 'a,
    {
        Step::each(field, visit);
    }
}

/// What to do with a field whose type does not name `T`. It may be an alias of one that does.
pub struct Aliased;

#[inline]
pub fn unnamed<T, F: ?Sized, Path>() -> Ty<(T, PhantomData<F>, Path)> {
    unknown()
}

impl<T, F: Holds<T, Along<Path>> + ?Sized, Path> Special
    for &Probe<Aliased, Ty<(T, PhantomData<F>, Path)>>
{
    type Answer = TermField<T, F, Enter<Along<Path>>>;

    #[inline]
    fn __egison_probe(&self) -> Self::Answer {
        entered()
    }
}

impl<T, F: ?Sized> General for Probe<Aliased, Ty<(T, PhantomData<F>, ())>> {
    type Answer = TermField<T, F, Skip>;

    #[inline]
    fn __egison_probe(&self) -> Self::Answer {
        TermField(PhantomData, PhantomData)
    }
}

/// Whether a field's children can be changed. If not, the type can still be searched.
pub struct Editable;

pub struct CanEdit<Step>(PhantomData<Step>);
pub struct CannotEdit;

probe!([T, F: ?Sized, Step] Editable, TermField<T, F, Step>, |_|
    if [Step: Writes<T, F>] => CanEdit<Step> = CanEdit(PhantomData),
    else [] => CannotEdit = CannotEdit);

impl<Step> CanEdit<Step> {
    #[inline]
    pub fn __egison_edit_field<T, F: ?Sized>(self, field: &mut F, editor: &mut impl Editor<T>)
    where
        Step: Writes<T, F>,
    {
        Step::edit(field, editor);
    }
}

impl CannotEdit {
    pub fn __egison_edit_field<T, F: ?Sized, E: Editor<T>>(self, _: &mut F, _: &mut E) {
        // The condition is never met. Naming `E` keeps it from being evaluated before it is used.
        const {
            assert!(
                size_of::<PhantomData<E>>() > 0,
                "to rewrite a type with children behind `Rc` or `Arc`, derive `Clone`; in a set, `Ord` or `Hash` and `Eq`"
            );
        }
    }
}

//! Repetition, on an explicit stack.
//!
//! The body maps an HList to one of the same type, whose head is the [`Control`] that says whether
//! to stop, go on, or both. Each repetition that still has candidates leaves its state on the
//! stack; one that has none leaves nothing, so a loop down a list runs in constant space.
//!
//! What stands right of `...` is not this node's concern: the planner makes it a second `Repeat`,
//! after the loop's end pattern, that pops what the first one saved.

use alloc::vec::Vec;

use frunk_core::hlist::HCons;

use super::{Context, Either, Pattern, Resumed, Route};

pub struct Repeat<Body>(pub Body);

pub trait Control {
    /// Whether `turn` never both stops and goes on.
    const DETERMINISTIC: bool;
    fn turn(&self) -> Turn;
}

#[derive(Clone, Copy)]
pub struct Turn {
    pub stops: bool,
    pub goes_on: bool,
}

pub struct RepeatState<In, Frame> {
    /// What to take up before the stack, and whether stopping there is yet to be tried.
    pending: Option<(In, bool)>,
    stack: Vec<Frame>,
}

type Env<N, Tail> = HCons<N, Tail>;

impl<Body> Repeat<Body> {
    /// The whole loop, where neither it nor its body makes a choice.
    #[inline]
    fn run_straight<N: Control, Tail, C: Context>(
        &self,
        mut env: Env<N, Tail>,
        cx: &mut C,
    ) -> Option<Env<N, Tail>>
    where
        Body: Pattern<Env<N, Tail>, Out = Env<N, Tail>>,
    {
        while env.head.turn().goes_on {
            if !cx.spend() {
                return None;
            }
            env = self.0.next(&mut self.0.start(env), cx)?;
        }
        Some(env)
    }

    /// Follows a parallel task's route by recursion; routes are short.
    fn each_routed<N: Control + Clone, Tail: Clone, C: Context>(
        &self,
        env: Env<N, Tail>,
        cx: &mut C,
        then: &mut impl FnMut(Env<N, Tail>, &mut C) -> bool,
    ) -> bool
    where
        Body: Pattern<Env<N, Tail>, Out = Env<N, Tail>>,
    {
        let turn = env.head.turn();
        let width = usize::from(turn.stops) + usize::from(turn.goes_on);
        let window = match cx.route(|| width) {
            Route::All => 0..width,
            Route::Only(window) => window,
            Route::Halt => return true,
        };
        turn.stops && window.contains(&0) && then(env.clone(), cx)
            || turn.goes_on
                && window.contains(&(width - 1))
                && self.0.each(env, cx, &mut |env, cx| self.each(env, cx, then))
    }

    /// Breadth-first: repeats until the loop may stop, and parks going on as the second candidate.
    #[inline]
    fn descend<N: Control + Clone, Tail: Clone, C: Context>(
        &self,
        (mut env, mut may_stop): (Env<N, Tail>, bool),
        cx: &mut C,
        park: &mut impl FnMut(Either<Option<Env<N, Tail>>, Body::Point>),
    ) -> Option<Env<N, Tail>>
    where
        Body: Pattern<Env<N, Tail>, Out = Env<N, Tail>>,
    {
        loop {
            let turn = env.head.turn();
            if turn.stops && may_stop {
                if turn.goes_on {
                    park(Either::Left(Some(env.clone())));
                }
                return Some(env);
            }
            if !turn.goes_on || !cx.spend() {
                return None;
            }
            env = self.0.enter(env, cx, &mut |point| park(Either::Right(point)))?;
            may_stop = true;
        }
    }
}

impl<N: Control + Clone, Tail: Clone, Body> Pattern<Env<N, Tail>> for Repeat<Body>
where
    Body: Pattern<Env<N, Tail>, Out = Env<N, Tail>>,
{
    type Out = Env<N, Tail>;
    type State = RepeatState<Env<N, Tail>, Body::State>;
    type Point = Either<Option<Env<N, Tail>>, Body::Point>;
    const SINGLE: bool = N::DETERMINISTIC && Body::SINGLE;

    #[inline]
    fn each<C: Context>(
        &self,
        input: Env<N, Tail>,
        cx: &mut C,
        then: &mut impl FnMut(Self::Out, &mut C) -> bool,
    ) -> bool {
        if const { C::ROUTED && !<Self as Pattern<Env<N, Tail>>>::SINGLE } && cx.is_routing() {
            return self.each_routed(input, cx, then);
        }
        let mut state = self.start(input);
        while let Some(out) = self.next(&mut state, cx.unrouted()) {
            if then(out, cx) {
                return true;
            }
        }
        cx.is_exhausted()
    }

    #[inline]
    fn start(&self, input: Env<N, Tail>) -> Self::State {
        RepeatState { pending: Some((input, true)), stack: Vec::new() }
    }

    #[inline]
    fn next<C: Context>(&self, state: &mut Self::State, cx: &mut C) -> Option<Self::Out> {
        if const { <Self as Pattern<Env<N, Tail>>>::SINGLE } {
            return self.run_straight(state.pending.take()?.0, cx);
        }
        let mut pending = state.pending.take();
        loop {
            if let Some((env, may_stop)) = pending {
                let turn = env.head.turn();
                if turn.stops && may_stop {
                    state.pending = turn.goes_on.then(|| (env.clone(), false));
                    return Some(env);
                }
                if turn.goes_on && cx.spend() {
                    state.stack.push(self.0.start(env));
                }
            }
            let top = state.stack.last_mut().filter(|_| !cx.is_exhausted())?;
            pending = self.0.next(top, cx).map(|env| (env, true));
            if pending.is_none() || Body::is_spent(top) {
                state.stack.truncate(state.stack.len() - 1);
            }
        }
    }

    #[inline]
    fn is_spent(state: &Self::State) -> bool {
        state.pending.is_none() && state.stack.is_empty()
    }

    #[inline]
    fn enter<C: Context>(
        &self,
        input: Env<N, Tail>,
        cx: &mut C,
        park: &mut impl FnMut(Self::Point),
    ) -> Option<Self::Out> {
        self.descend((input, true), cx, park)
    }

    #[inline]
    fn resume<C: Context>(
        &self,
        point: &mut Self::Point,
        cx: &mut C,
        park: &mut impl FnMut(Self::Point),
    ) -> Resumed<Self::Out> {
        let arrived = match point {
            Either::Left(env) => Resumed::last(env.take().map(|env| (env, false))),
            Either::Right(point) => self
                .0
                .resume(point, cx, &mut |point| park(Either::Right(point)))
                .and_then(|env| Some((env, true))),
        };
        arrived.and_then(|arrival| self.descend(arrival, cx, park))
    }
}

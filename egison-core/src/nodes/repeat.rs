//! Repetition, on an explicit stack.
//!
//! The body maps an HList to one of the same type, whose head is the [`Control`] that says whether
//! to stop, continue, or both. A repetition stays on the backtrack stack only while it has
//! candidates left, so a deterministic loop down a list runs in constant space.
//!
//! The pattern right of `...` is handled elsewhere: the planner makes it a second `Repeat`, after
//! the loop's end pattern, that pops what the first one saved.

use alloc::vec::Vec;

use frunk_core::hlist::HCons;

use crate::nodes::context::Context;
use crate::nodes::divide::{Divider, Divisible};
use crate::nodes::sink::Sink;
use crate::nodes::{Either, Pattern, Resumed, divide, each_by_pulling, sink};
use crate::thresholds::MAX_GREEDY_TURN;
use crate::work;

#[derive(Clone, Copy)]
pub struct Repeat<Body>(pub Body);

pub trait Control {
    /// Whether `turn` never offers both to stop and to continue.
    const DETERMINISTIC: bool;

    /// Whether following first candidates may never terminate.
    const IS_GREEDY: bool = false;

    fn turn(&self) -> Turn;
}

#[derive(Clone, Copy)]
pub struct Turn {
    pub stops: bool,
    pub goes_on: bool,
}

pub struct RepeatState<In, Frame> {
    /// An HList to resume before the stack, and whether stopping there is still untried.
    pending: Option<(In, bool)>,
    stack: Vec<Frame>,
}

impl<N: Control + Clone, Tail: Clone, Frame> RepeatState<HCons<N, Tail>, Frame> {
    /// Yields `env` as a result, and saves it if the loop may also continue from there.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn stop_at(&mut self, env: HCons<N, Tail>) -> HCons<N, Tail> {
        self.pending = env.head.turn().goes_on.then(|| (env.clone(), false));
        env
    }
}

/// The choice to continue where the loop first stopped, or a point within the body.
type RepeatPoint<In, Point> = Either<Option<In>, Point>;

impl<Body> Repeat<Body> {
    /// Breadth-first: repeats until the loop may stop, and parks going on as the next candidate.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn descend<N: Control + Clone, Tail: Clone, C: Context>(
        &self,
        (mut env, mut may_stop): (HCons<N, Tail>, bool),
        cx: &mut C,
        park: &mut dyn FnMut(RepeatPoint<HCons<N, Tail>, Body::Point>),
    ) -> Option<HCons<N, Tail>>
    where
        Body: Pattern<HCons<N, Tail>, HCons<N, Tail>>,
    {
        for repetitions in 0.. {
            let turn = env.head.turn();
            if N::IS_GREEDY && turn.goes_on && repetitions == work::threshold(MAX_GREEDY_TURN) {
                park(Either::Left(Some(env)));
                break;
            }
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
        None
    }
}

impl<N: Control + Clone, Tail: Clone, Body> Divisible<HCons<N, Tail>, HCons<N, Tail>>
    for Repeat<Body>
where
    Body: Pattern<HCons<N, Tail>, HCons<N, Tail>>,
{
    /// Recurses once per repetition, for as long as the divider allows sharing.
    fn each_divided<C: Divider>(
        &self,
        env: HCons<N, Tail>,
        cx: &mut C,
        then: &mut impl Sink<HCons<N, Tail>, C>,
    ) -> bool {
        let Turn { stops, goes_on } = env.head.turn();
        let count = usize::from(stops) + usize::from(goes_on);
        divide::alternatives(count, cx, &mut |position: usize, cx: &mut C| {
            if stops && position == 0 {
                return then(env.clone(), cx);
            }
            let mut again = sink::through::<false, _, _, C>(self, then);
            self.0.each::<false, C>(env.clone(), cx, &mut sink::erased(&mut again))
        })
    }
}

impl<N: Control + Clone, Tail: Clone, Body> Pattern<HCons<N, Tail>, HCons<N, Tail>> for Repeat<Body>
where
    Body: Pattern<HCons<N, Tail>, HCons<N, Tail>>,
{
    type State = RepeatState<HCons<N, Tail>, Body::State>;
    type Point = RepeatPoint<HCons<N, Tail>, Body::Point>;
    const SINGLE: bool = N::DETERMINISTIC && Body::SINGLE;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn each<const FOLDS: bool, C: Context>(
        &self,
        input: HCons<N, Tail>,
        cx: &mut C,
        then: &mut impl Sink<HCons<N, Tail>, C>,
    ) -> bool {
        if const { !(N::DETERMINISTIC && Body::SINGLE) } && cx.is_sharing() {
            return cx.share(self, input, then);
        }
        each_by_pulling(self, input, cx, then)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn start<C: Context>(&self, input: HCons<N, Tail>, _: &C) -> Self::State {
        RepeatState { pending: Some((input, true)), stack: Vec::new() }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next<C: Context>(&self, state: &mut Self::State, cx: &mut C) -> Option<HCons<N, Tail>> {
        let mut going_on = match state.pending.take() {
            Some((env, true)) if env.head.turn().stops => return Some(state.stop_at(env)),
            pending => pending.map(|(env, _)| env).filter(|env| env.head.turn().goes_on),
        };
        'resuming: loop {
            let mut frame = match going_on {
                Some(_) if cx.spend() => self.0.start(going_on.take()?, cx),
                _ if cx.is_exhausted() => return None,
                _ => state.stack.pop()?,
            };
            while let Some(env) = self.0.next(&mut frame, cx) {
                if !Body::is_spent(&frame) {
                    state.stack.push(frame);
                }
                match env.head.turn() {
                    Turn { stops: true, .. } => return Some(state.stop_at(env)),
                    Turn { goes_on: true, .. } if cx.spend() => frame = self.0.start(env, cx),
                    _ => continue 'resuming,
                }
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_spent(state: &Self::State) -> bool {
        state.pending.is_none() && state.stack.is_empty()
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn enter<C: Context>(
        &self,
        input: HCons<N, Tail>,
        cx: &mut C,
        park: &mut dyn FnMut(Self::Point),
    ) -> Option<HCons<N, Tail>> {
        self.descend((input, true), cx, park)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn resume<C: Context>(
        &self,
        point: &mut Self::Point,
        cx: &mut C,
        park: &mut dyn FnMut(Self::Point),
    ) -> Resumed<HCons<N, Tail>> {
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

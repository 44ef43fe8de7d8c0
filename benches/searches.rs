//! criterion's view of the workloads, for following one of them across changes.

mod workloads;

use criterion::{Criterion, criterion_group, criterion_main};

fn searches(criterion: &mut Criterion) {
    for workload in workloads::all() {
        workload.check_answers();
        let mut group = criterion.benchmark_group(workload.name);
        group.sample_size(10);
        for (side, run) in [("pattern", &workload.pattern), ("baseline", &workload.baseline)] {
            group.bench_function(side, |bencher| {
                bencher.iter_custom(|runs| (0..runs).map(|_| run().1).sum())
            });
        }
    }
}

criterion_group!(benches, searches);
criterion_main!(benches);

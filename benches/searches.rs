//! criterion's view of the workloads, for following one of them across changes.

mod workloads;

use criterion::{Criterion, criterion_group, criterion_main};

fn searches(criterion: &mut Criterion) {
    for workload in workloads::all() {
        workload.check_answers();
        let mut group = criterion.benchmark_group(workload.name);
        group.sample_size(10);
        group.bench_function("pattern", |bencher| bencher.iter(&workload.pattern));
        group.bench_function("baseline", |bencher| bencher.iter(&workload.baseline));
    }
}

criterion_group!(benches, searches);
criterion_main!(benches);

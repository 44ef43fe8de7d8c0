use egison::prelude::*;

struct Opaque;

#[derive(Matcher)]
struct Parcel(Opaque);

fn main() {
    is_match!(&Parcel(Opaque), ParcelMatcher, #Parcel(Opaque));
}

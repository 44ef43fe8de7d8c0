//! One mistake per file in `cases/`, with the message that it must give.
//! After a deliberate change, `TRYBUILD=overwrite cargo test -p egison-ui` renews the messages.

#[test]
fn each_mistake_gives_its_message() {
    trybuild::TestCases::new().compile_fail("cases/*.rs");
}

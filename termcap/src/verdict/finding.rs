//! termcap-env's findings, as facts.

use termcap_env::verdict::{Finding, Ground};

use crate::profile::{Fact, Source};

pub(super) fn fact<T>(finding: Option<Finding<T>>) -> Fact<T> {
    let Some(Finding { value, ground }) = finding else { return Fact::UNKNOWN };
    let source = match ground {
        Ground::Override => Source::Override,
        Ground::Reply => Source::Query,
        Ground::System => Source::System,
        Ground::Database => Source::Table,
        Ground::Environment => Source::Env,
        Ground::Default => Source::Default,
    };
    Fact::new(value, source)
}

//! Every kind of query has a reply that the parser decodes, and that detection stores.

use alloc::vec::Vec;

use super::{Query, Setting};
use crate::{ColorSlot, Event, Mode, Osc, Parser, Reply};

/// Lists a query of each kind with a reply to it. A kind that is left out does not compile.
macro_rules! exchanges {
    ($($kind:ident $(($argument:expr))? => $reply:literal,)+) => {{
        let _is_complete = |query: &Query| match query { $(Query::$kind { .. } => {})+ };
        alloc::vec![$((Query::$kind $(($argument))?, $reply)),+]
    }};
}

fn decode(text: &str) -> Vec<Reply> {
    let mut replies = Vec::new();
    let mut parser = Parser::new();
    parser.expect_cursor_reports(1);
    parser.feed(text.as_bytes(), |event| {
        if let Event::Reply(reply, _) = event {
            replies.push(reply);
        }
    });
    replies
}

fn exchanges() -> Vec<(Query, &'static str)> {
    exchanges! {
        PrimaryAttributes => "\x1b[?62;4c",
        SecondaryAttributes => "\x1b[>41;379;0c",
        UnitId => "\x1bP!|00000000\x1b\\",
        Version => "\x1bP>|XTerm(379)\x1b\\",
        CursorPosition => "\x1b[3;9R",
        Mode(Mode::BRACKETED_PASTE) => "\x1b[?2004;2$y",
        Theme => "\x1b[?997;1n",
        Color(ColorSlot::Background) => "\x1b]11;rgb:0000/0000/0000\x1b\\",
        CellSize => "\x1b[6;18;9t",
        TextAreaPixels => "\x1b[4;396;639t",
        TextAreaCells => "\x1b[8;24;80t",
        KittyKeyboard => "\x1b[?0u",
        KittyGraphics => "\x1b_Gi=31;OK\x1b\\",
        ModifyOtherKeys => "\x1b[>4;0m",
        SixelRegisters => "\x1b[?1;0;256S",
        SixelGeometry => "\x1b[?2;0;480;312S",
        Capability("Co".into()) => "\x1bP1+r436F=323536\x1b\\",
        Setting(Setting::CursorStyle) => "\x1bP1$r2 q\x1b\\",
        AllowedOperations => "\x1b]60;allowColorOps\x1b\\",
        DeniedWindowOperations => "\x1b]61;SetSelection\x1b\\",
        Osc(Osc::new(99, "i=a:p=?;")) => "\x1b]99;i=a:p=?;p=title\x1b\\",
    }
}

#[test]
fn each_query_is_answered_by_its_own_reply_and_by_no_other() {
    let exchanges = exchanges();
    for (asked, text) in &exchanges {
        let replies = decode(text);
        assert_eq!(replies.len(), 1, "{text:?}");
        for (query, _) in &exchanges {
            assert_eq!(query.is_answered_by(&replies[0]), query == asked, "{query:?} and {text:?}");
        }
    }
}

#[cfg(feature = "detection")]
#[test]
fn each_query_has_a_row_in_the_table_that_stores_its_reply() {
    use alloc::format;

    use crate::evidence::{Evidence, Spec};

    // A round reads the replies to the first two by itself. Only a program sends the third.
    let exempt = [Query::PrimaryAttributes, Query::CursorPosition, Query::UnitId];
    for (query, text) in exchanges().into_iter().filter(|(query, _)| !exempt.contains(query)) {
        let spec = Spec::of_query(&query);
        assert!(spec.is_some(), "{query:?} has no row in the table of queries");
        let mut unread = Evidence::default();
        unread.asked.add(spec.unwrap().question);
        unread.answered = unread.asked;
        let mut read = unread.clone();
        read.on_reply(&decode(text)[0]);
        assert_ne!(format!("{read:?}"), format!("{unread:?}"), "the reply to {query:?} is dropped");
    }
}

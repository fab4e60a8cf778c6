//! The database and its version arithmetic.

use termcap_db::{ColorDepth, Entry, Feature, Features, Name, Naming, Question, Release, Version};

fn entry(id: &str) -> &'static Entry {
    Entry::by_id(id).unwrap_or_else(|| unreachable!("no entry {id}"))
}

#[test]
fn versions_sort_as_their_products_intend() {
    for ascending in [
        &["2.9", "3.3", "3.3a", "3.3b", "next-3.4", "3.4", "3.10"][..],
        &["99", "XTerm(379)", "1000"],
        &["20230712-072601-f4abf8fd", "20240203", "20240203-090000", "20240203-110809-5046fc22"],
        &["0.9.9", "0.26.5", "6.0.0", "6.1.0-beta.191", "6.1.0"],
    ] {
        let versions: Vec<_> = ascending.iter().map(|text| Version::parse(text).unwrap()).collect();
        assert!(versions.is_sorted_by(|a, b| a < b), "{ascending:?}");
    }
}

#[test]
fn build_suffixes_do_not_count() {
    assert_eq!(Version::parse("1.13.1-23-g1234567"), Version::parse("1.13.1"));
    assert_eq!(Version::parse("20240203-110809-50461234"), Version::parse("20240203-110809"));
    assert_eq!(Version::parse("22.04.0"), Version::parse("22.4"));
}

#[test]
fn what_is_no_version_is_refused() {
    for text in ["", "master", "4294967296", "1.99999999999"] {
        assert_eq!(Version::parse(text), None, "{text}");
    }
}

#[test]
fn packed_numbers_are_unpacked() {
    assert_eq!(entry("vte").release("7006"), entry("vte").release("0.70.6"));
    assert_eq!(entry("konsole").release("221203"), entry("konsole").release("22.12.3"));
    assert_ne!(entry("xterm").release("379"), entry("xterm").release("0.3.79"));
}

#[test]
fn without_a_version_only_what_all_versions_have_is_claimed() {
    assert_eq!(entry("kitty").supports(Feature::Truecolor, Release::Unknown), Some(true));
    assert_eq!(entry("kitty").supports(Feature::Progress, Release::Unknown), None);
}

#[test]
fn a_prerelease_may_or_may_not_have_what_its_release_brings() {
    assert_eq!(
        entry("tmux").supports(Feature::Hyperlinks, entry("tmux").release("next-3.4")),
        None
    );
}

#[test]
fn a_feature_that_is_off_by_default_is_never_claimed() {
    let konsole = entry("konsole");
    assert_eq!(konsole.supports(Feature::Hyperlinks, konsole.release("24.12")), None);
    assert_eq!(konsole.supports(Feature::Hyperlinks, konsole.release("19.12")), Some(false));
}

#[test]
fn a_fault_is_assumed_until_the_fix_is_shown() {
    let foot = entry("foot");
    assert!(foot.mishandles(Question::Notifications, Release::Unknown));
    assert!(!foot.mishandles(Question::Notifications, foot.release("1.27.0")));
}

#[test]
fn colliding_da2_replies_are_settled_by_da1() {
    for (primary, secondary, id) in [
        (&[62, 22, 52][..], [1, 10, 0], "ghostty"),
        (&[62], [1, 10, 0], "mosh"),
        (&[6], [0, 2600, 1], "alacritty"),
        (&[62, 4, 6, 22], [0, 230, 1], "rio"),
        (&[62, 4, 52], [0, 4403, 1], "zellij"),
        (&[6], [0, 10, 0], "jediterm"),
        (&[1, 2], [0, 10, 0], "freebsd-vt"),
    ] {
        let owns = |entry: &&Entry| {
            entry
                .fit(primary, &secondary, Release::Unknown)
                .is_some_and(|fit| fit.naming == Naming::Own)
        };
        assert_eq!(Entry::all().iter().filter(owns).map(Entry::id).collect::<Vec<_>>(), [id]);
    }
}

#[test]
fn term_names_an_entry_only_up_to_a_separator() {
    assert_eq!(entry("st").sets_term("st-256color"), Some(Naming::Own));
    assert_eq!(entry("st").sets_term("stv52"), None);
    assert_eq!(entry("vt52").sets_term("vt520"), None);
    assert_eq!(entry("tmux").sets_term("screen.xterm-256color"), Some(Naming::Shared));
}

#[test]
fn every_entry_has_its_own_id_and_a_source() {
    for one in Entry::all() {
        assert!(std::ptr::eq(entry(one.id()), one) && !one.sources().is_empty(), "{}", one.id());
    }
}

#[test]
fn no_entry_gives_a_feature_two_histories() {
    for (one, version) in
        Entry::all().iter().flat_map(|one| ["0.0.1", "99999999"].map(|version| (one, version)))
    {
        let (has, lacks) = one.features_of(one.release(version));
        for &feature in Feature::ALL {
            let listed =
                [(has, true), (lacks, false)].into_iter().filter(|(set, _)| set.contains(feature));
            assert!(
                listed.map(|(_, value)| value).eq(one.supports(feature, one.release(version))),
                "{feature} in {}",
                one.id()
            );
        }
    }
}

#[test]
fn names_parse_in_any_case_and_with_hyphens() {
    assert_eq!("Kitty-Graphics".parse(), Ok(Feature::KittyGraphics));
    assert!("kitty".parse::<Feature>().is_err());
    assert_eq!(Features::ALL.iter().collect::<Vec<_>>(), Feature::ALL);
}

#[test]
fn a_count_gives_the_depth_that_it_covers() {
    let depths = [2, 8, 88, 256, 1 << 24].map(|count| ColorDepth::from_count(count).name());
    assert_eq!(depths, ["none", "basic", "basic", "ansi256", "truecolor"]);
}

#[test]
fn a_name_past_the_limit_is_refused_not_cut() {
    assert!(Name::new(&"a".repeat(Name::MAX_LEN)).is_some());
    assert_eq!(Name::new(&"a".repeat(Name::MAX_LEN + 1)), None);
}

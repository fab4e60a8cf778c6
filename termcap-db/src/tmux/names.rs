//! The words by which tmux knows each feature.

use crate::Feature::{self, *};

/// tmux's names for the outer terminal's features. Left out are `clipboard` and `focus`, which it assumes of every
/// `xterm`, and `extkeys`, which it lists for more than one protocol.
#[doc(hidden)]
pub const TMUX_FEATURE_NAMES: &[(&str, Feature)] = &[
    ("RGB", Truecolor),
    ("bpaste", BracketedPaste),
    ("hyperlinks", Hyperlinks),
    ("kittygraphics", KittyGraphics),
    ("margins", LeftRightMargins),
    ("osc7", WorkingDirectory),
    ("progressbar", Progress),
    ("sixel", Sixel),
    ("sync", SynchronizedOutput),
    ("usstyle", StyledUnderlines),
];

/// For each feature that tmux only forwards: the terminfo capability that it writes the feature with,
/// and the name in `terminal-features` that supplies that capability.
pub(super) const CAPABILITIES: &[(Feature, &str, Option<&str>)] = &[
    (Truecolor, "setrgbf", Some("RGB")),
    (Hyperlinks, "Hls", Some("hyperlinks")),
    (StyledUnderlines, "Smulx", Some("usstyle")),
    (UnderlineColor, "Setulc", Some("usstyle")),
    (Progress, "Spb", Some("progressbar")),
    (Italic, "sitm", None),
    (Strikethrough, "smxx", Some("strikethrough")),
    (Overline, "Smol", Some("overline")),
    (CursorShapes, "Ss", Some("cstyle")),
    (ClipboardWrite, "Ms", Some("clipboard")),
    (PrimarySelection, "Ms", Some("clipboard")),
    (FocusEvents, "Enfcs", Some("focus")),
    (ModifyOtherKeys, "Eneks", Some("extkeys")),
];

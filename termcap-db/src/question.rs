//! Kinds of query, and sets of them.

crate::named_enum! {
    /// A kind of query that a terminal answers, ignores or mishandles as a whole.
    ///
    /// DA1 is not among them: every terminal that is asked anything is asked that.
    pub enum Question {
        /// The cursor's position (CSI 6 n).
        Cursor = "cursor",
        /// Name and version (XTVERSION).
        Version = "version",
        /// Model and firmware (DA2).
        Model = "model",
        /// Dark or light (CSI ? 996 n).
        Theme = "theme",
        /// The size in pixels (CSI 14 t, CSI 16 t).
        PixelSize = "pixel_size",
        /// The size in cells (CSI 18 t).
        Size = "size",
        /// The text colour (OSC 10).
        Foreground = "foreground",
        /// The background colour (OSC 11).
        Background = "background",
        /// The cursor's colour (OSC 12).
        CursorColor = "cursor_color",
        /// Palette entries (OSC 4).
        Palette = "palette",
        /// Private modes (DECRQM).
        Modes = "modes",
        /// The kitty keyboard flags (CSI ? u).
        KittyKeyboard = "kitty_keyboard",
        /// A kitty image that is not shown (APC G).
        KittyGraphics = "kitty_graphics",
        /// Terminfo values (XTGETTCAP).
        Terminfo = "terminfo",
        /// Current settings (DECRQSS).
        Settings = "settings",
        /// Sixel limits (XTSMGRAPHICS).
        SixelLimits = "sixel_limits",
        /// The modifyOtherKeys level (CSI ? 4 m).
        ModifyOtherKeys = "modify_other_keys",
        /// xterm's permissions (OSC 60, OSC 61).
        Permissions = "permissions",
        /// Notification support (OSC 99).
        Notifications = "notifications",
        /// How far samples of text move the cursor.
        Widths = "widths",
    }
}

/// A set of questions. For the termcap crates only.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Questions(u32);

impl Questions {
    pub const fn of(questions: &[Question]) -> Self {
        match questions {
            [] => Self(0),
            [first, rest @ ..] => Self(1 << *first as u32).union(Self::of(rest)),
        }
    }

    pub const fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub const fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    #[inline]
    pub fn has(self, question: Question) -> bool {
        self.0 >> question as u32 & 1 == 1
    }

    pub fn add(&mut self, question: Question) {
        self.0 |= 1 << question as u32;
    }

    /// The set of all questions that pass `test`.
    #[inline]
    pub fn those(test: impl Fn(Question) -> bool) -> Self {
        Self(
            Question::ALL
                .iter()
                .map(|&question| u32::from(test(question)) << question as u32)
                .sum(),
        )
    }
}

//! Kinds of question, and ways of answering them wrongly.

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
            [first, rest @ ..] => Self(1 << *first as u32).and(Self::of(rest)),
        }
    }

    pub const fn and(self, other: Self) -> Self {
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

crate::named_enum! {
    /// A way in which a terminal's replies are false, or mean more than usual.
    pub enum Quirk {
        /// Its size report has rows and columns swapped.
        SwappedSize = "swapped_size",
        /// The pixel size that it gives the kernel is junk.
        JunkKernelPixels = "junk_kernel_pixels",
        /// It claims sixel whether or not the terminal around it has that.
        BlindSixel = "blind_sixel",
        /// It reports a dark theme whenever the terminal around it reports none.
        BlindTheme = "blind_theme",
        /// It passes OSC 11 outward, so the reply can come after DA1's.
        LateBackground = "late_background",
        /// Its DA1 lists 52 exactly when clipboard writes are allowed.
        ListsClipboard = "lists_clipboard",
        /// It never answers DA1, so a round ends with its last cursor report.
        NoAttributes = "no_attributes",
        /// Its cursor reports count from 0.
        CountsFromZero = "counts_from_zero",
        /// It says that it reports the focus, whether or not it is set up to.
        BlindFocus = "blind_focus",
        /// It takes cursor shapes and underline styles, which its host may ignore.
        HostDecides = "host_decides",
        /// It returns only 64 bytes of replies for one write.
        ShortReplies = "short_replies",
        /// It accepts the mouse's modes, and never reports the mouse.
        NoMouse = "no_mouse",
        /// One setting brings sixel and iTerm2's images, so DA1 tells of both.
        ImagesTogether = "images_together",
        /// On Windows it has no iTerm2 images.
        NoImagesOnWindows = "no_images_on_windows",
        /// It is Neovim's own build, which adds links and the primary selection.
        InNeovim = "in_neovim",
        /// Its text area in pixels is the window's frame, in points.
        FramedPixels = "framed_pixels",
        /// It makes up a cell of 16 by 32 pixels when the terminal around it tells none.
        MadeUpCell = "made_up_cell",
        /// It cuts a link's URL at a semicolon.
        CutsUrls = "cuts_urls",
        /// It drops a link whose URL is longer than 1024 bytes.
        ShortUrls = "short_urls",
        /// It joins emoji only while mode 2027 is on, as it is by default.
        SwitchedWidths = "switched_widths",
    }
}

//! Ways in which a terminal departs from a protocol.

crate::named_enum! {
    /// A way in which a terminal's replies are false, or mean more than usual.
    ///
    /// Each links to the source of a terminal that has it.
    pub enum Quirk {
        /// Its size report has rows and columns swapped.
        ///
        /// See `input_csi_dispatch_winops` in [tmux 3.3a](https://github.com/tmux/tmux/blob/3.3a/input.c).
        SwappedSize = "swapped_size",
        /// The pixel size that it gives the kernel is meaningless.
        ///
        /// See `pty_size` in unix/pty.c of [PuTTY's source](https://packages.debian.org/source/bookworm/putty).
        JunkKernelPixels = "junk_kernel_pixels",
        /// It claims sixel whether or not the outer terminal has it.
        ///
        /// See the reply to DA1 in [tmux](https://github.com/tmux/tmux/blob/HEAD/input.c).
        BlindSixel = "blind_sixel",
        /// It reports a dark theme whenever the outer terminal reports none.
        ///
        /// See [Zellij](https://github.com/zellij-org/zellij/blob/HEAD/zellij-server/src/panes/grid.rs).
        BlindTheme = "blind_theme",
        /// It forwards OSC 11 to the outer terminal, so that reply can come after the reply to DA1.
        ///
        /// See [GNU screen](https://github.com/alexander-naumov/gnu-screen/blob/HEAD/src/ansi.c).
        LateBackground = "late_background",
        /// Its DA1 reply lists 52 exactly when clipboard writes are allowed.
        ///
        /// See [Contour's proposal](https://github.com/contour-terminal/vt-extensions/blob/HEAD/clipboard-extension.md).
        ListsClipboard = "lists_clipboard",
        /// It never answers DA1, so a batch ends with its last cursor report.
        ///
        /// See [dvtm](https://github.com/martanne/dvtm/blob/HEAD/vt.c).
        NoAttributes = "no_attributes",
        /// Its cursor reports count from 0.
        ///
        /// See [dvtm](https://github.com/martanne/dvtm/blob/HEAD/vt.c).
        CountsFromZero = "counts_from_zero",
        /// It says that it reports the focus, whether or not it is set up to.
        ///
        /// See the option `focus-events` in [tmux](https://github.com/tmux/tmux/blob/HEAD/tmux.1).
        BlindFocus = "blind_focus",
        /// Not used: the entry for libvterm marks these features as unknown itself.
        @hidden HostDecides = "host_decides",
        /// It returns only 64 bytes of replies for one write.
        ///
        /// See [emacs-libvterm](https://github.com/akermu/emacs-libvterm/blob/HEAD/vterm-module.c).
        ShortReplies = "short_replies",
        /// Not used: the entry for libvterm says itself that Emacs reports no mouse.
        @hidden NoMouse = "no_mouse",
        /// One setting brings both sixel and iTerm2's images, so DA1 tells of both.
        ///
        /// See [xterm.js](https://github.com/xtermjs/xterm.js/blob/HEAD/addons/addon-image/src/ImageAddon.ts).
        ImagesTogether = "images_together",
        /// On Windows it has no iTerm2 images.
        ///
        /// See [Warp](https://github.com/warpdotdev/warp/blob/HEAD/app/src/terminal/model/ansi/mod.rs).
        NoImagesOnWindows = "no_images_on_windows",
        /// Not used: the entry for libvterm lists what Neovim adds itself.
        @hidden InNeovim = "in_neovim",
        /// The text area that it reports in pixels is really the window's frame, in points.
        ///
        /// See [iTerm2](https://github.com/gnachman/iTerm2/blob/HEAD/sources/VT100/VT100Terminal.m).
        FramedPixels = "framed_pixels",
        /// It makes up a cell size when the outer terminal tells none.
        ///
        /// See `DEFAULT_XPIXEL` in [tmux](https://github.com/tmux/tmux/blob/HEAD/tmux.h).
        MadeUpCell = "made_up_cell",
        /// It cuts a link's URL at a semicolon.
        ///
        /// See [WezTerm](https://github.com/wezterm/wezterm/blob/HEAD/wezterm-escape-parser/src/hyperlink.rs).
        CutsUrls = "cuts_urls",
        /// It drops a link whose URL is longer than 1024 bytes.
        ///
        /// See [tmux](https://github.com/tmux/tmux/blob/HEAD/hyperlinks.c).
        ShortUrls = "short_urls",
        /// It joins emoji only while mode 2027 is on, as it is by default.
        ///
        /// See [the mode's specification](https://github.com/contour-terminal/terminal-unicode-core).
        SwitchedWidths = "switched_widths",
        /// Its font holds at most 512 glyphs, so most of Unicode cannot be drawn.
        ///
        /// See `con_font_set` in [Linux](https://github.com/torvalds/linux/blob/HEAD/drivers/tty/vt/vt.c).
        SmallFont = "small_font",
        /// It takes all of Unicode, but its default font lacks much of it.
        ///
        /// See the GDI renderer of [conhost](https://github.com/microsoft/terminal/tree/HEAD/src/renderer/gdi).
        SparseFont = "sparse_font",
        /// It reports a black background, whatever it shows.
        ///
        /// See `computeTheme` in [Wave](https://github.com/wavetermdev/waveterm/blob/HEAD/frontend/app/view/term/termutil.ts).
        BlackBackground = "black_background",
        /// It takes an underline's colour only with colons, and reads `58;5;5` as three attributes.
        ///
        /// See [Windows Terminal](https://github.com/microsoft/terminal/blob/HEAD/src/terminal/adapter/adaptDispatchGraphics.cpp).
        ColonsOnly = "colons_only",
        /// It gives the size of its text area, up to 255 cells each way, as its limit for sixel images.
        ///
        /// See `executeReadSixelGeometry` in [iTerm2](https://github.com/gnachman/iTerm2/blob/HEAD/sources/VT100/VT100Terminal.m).
        AreaAsSixelLimit = "area_as_sixel_limit",
    }
}

//! What tmux says of its client and of its own options.

use super::names::{CAPABILITIES, TMUX_FEATURE_NAMES};
use crate::{Feature, Features};

/// The text from termcap-query's `tmux_client`. Older recordings end after the third option, and have
/// no line of capabilities.
#[derive(Clone, Copy, Debug)]
pub struct Client<'a> {
    /// Separated by commas, in the order of [`Setting`].
    settings: &'a str,
    features: &'a str,
    /// The outer terminal's `TERM`.
    pub term: &'a str,
    /// The outer terminal's reply to XTVERSION.
    pub version: &'a str,
    capabilities: Option<&'a str>,
}

#[derive(Clone, Copy)]
enum Setting {
    AllowPassthrough,
    SetClipboard,
    FocusEvents,
    ExtendedKeys,
    ClientUtf8,
    ControlMode,
    SessionAttached,
    DefaultTerminal,
    ClientPid,
    InPane,
}

impl<'a> Client<'a> {
    /// `None` if no client is attached.
    pub fn parse(text: &'a str) -> Option<Self> {
        let mut lines = text.lines();
        let mut fields = lines.next()?.splitn(4, '|');
        let client = Self {
            settings: fields.next()?,
            features: fields.next()?,
            term: fields.next().filter(|term| !term.is_empty())?,
            version: fields.next()?,
            capabilities: lines.next(),
        };
        // For a session without a client, tmux describes the client of another session.
        (client.is_on(Setting::SessionAttached) != Some(false)).then_some(client)
    }

    /// Before 3.3 there was no such option, and passthrough was always on.
    pub(super) fn allows_passthrough(&self) -> bool {
        self.is_on(Setting::AllowPassthrough) != Some(false) && !self.is_in_popup()
    }

    /// tmux draws a popup's cells as it does a pane's, but forwards little else from it.
    pub(super) fn is_in_popup(&self) -> bool {
        self.is_on(Setting::InPane) == Some(false)
    }

    /// A client in control mode gets each pane's bytes as they are, and draws them itself.
    pub(super) fn is_drawn_by_tmux(&self) -> bool {
        self.is_on(Setting::ControlMode) != Some(true)
    }

    pub(super) fn pid(&self) -> Option<u32> {
        self.setting(Setting::ClientPid)?.parse().ok()
    }

    pub(super) fn takes_utf8(&self) -> Option<bool> {
        self.is_on(Setting::ClientUtf8)
    }

    /// The features that tmux takes the outer terminal to have.
    pub(super) fn listed_features(&self) -> Features {
        let listed = TMUX_FEATURE_NAMES.iter().filter(|(name, _)| lists(self.features, name));
        listed.map(|&(_, feature)| feature).collect()
    }

    /// Whether tmux writes `feature` to the outer terminal.
    pub(super) fn sends(&self, feature: Feature) -> Option<bool> {
        let &(_, capability, name) = CAPABILITIES.iter().find(|it| it.0 == feature)?;
        // The list of features leaves out what the outer terminal's terminfo entry supplies.
        let is_able = match self.capabilities {
            Some(capabilities) => Some(lists(capabilities, capability)),
            None => name.map(|name| lists(self.features, name)),
        };
        match self.allows(feature) {
            Some(true) => is_able,
            Some(false) => Some(false),
            None => is_able.filter(|&is_able| !is_able),
        }
    }

    /// Whether the options let `feature` through.
    fn allows(&self, feature: Feature) -> Option<bool> {
        match feature {
            Feature::ClipboardWrite | Feature::PrimarySelection => {
                Some(self.setting(Setting::SetClipboard)? == "on")
            }
            Feature::FocusEvents => self.is_on(Setting::FocusEvents),
            Feature::ModifyOtherKeys => self.is_on(Setting::ExtendedKeys),
            // To a pane that passes for screen, italics mean reverse video.
            Feature::Italic => {
                Some(self.setting(Setting::DefaultTerminal)?.split('-').next() != Some("screen"))
            }
            _ => Some(true),
        }
    }

    /// An option that this version of tmux does not have is empty.
    fn setting(&self, setting: Setting) -> Option<&str> {
        self.settings.split(',').nth(setting as usize).filter(|value| !value.is_empty())
    }

    fn is_on(&self, setting: Setting) -> Option<bool> {
        self.setting(setting).map(|value| !matches!(value, "0" | "off"))
    }
}

fn lists(list: &str, name: &str) -> bool {
    list.split(',').any(|word| word == name)
}

//! Choosing the form of a desktop notification.

use std::fmt;

use termcap_db::Feature;
use termcap_parse::output::{Charset, Notification, NotificationForm as Form};

use crate::profile::{Fact, Profile, Source};

/// The best comes first.
const FORMS: [(Feature, Form); 3] = [
    (Feature::NotifyOsc99, Form::Osc99),
    (Feature::NotifyOsc777, Form::Osc777),
    (Feature::NotifyOsc9, Form::Osc9),
];

/// # Notifications
impl Profile {
    /// A desktop notification, in the best form that the terminal has.
    ///
    /// It displays as nothing if the terminal has no form, or the stream is not a terminal. In tmux it
    /// goes to the outer terminal, if [`passthrough`](Self::passthrough) is known to be on, which
    /// takes [`Need::OUTER_TERMINAL`](crate::Need::OUTER_TERMINAL).
    ///
    /// Nothing in the texts can become a command. Line breaks and tabs become spaces, and colour codes
    /// and other control characters are left out. The two older forms cannot quote a semicolon, and get a comma
    /// in its place. The title is cut to 200 bytes and the body to 800, between two characters.
    ///
    /// ```
    /// let term = termcap::Profile::made_up("wezterm 20240203");
    /// assert_eq!(term.notify("Build", "done").to_string(), "\x1b]777;notify;Build;done\x1b\\");
    /// ```
    #[doc(alias("osc9", "osc99", "osc777", "toast"))]
    #[must_use = "it does nothing until it is printed"]
    pub fn notify(&self, title: &str, body: &str) -> impl fmt::Display + use<> {
        self.notification(title, body).unwrap_or_default()
    }

    fn notification(&self, title: &str, body: &str) -> Option<String> {
        if self.feature(Feature::Notifications) == Fact::new(false, Source::Override) {
            return None;
        }
        let charset = match self.charset().value() {
            Some(name) if name != "UTF-8" && name != "ASCII" => Charset::EightBit,
            _ => Charset::Utf8,
        };
        let notification = Notification::new(title, body, charset)?;
        if let Some((_, form)) = FORMS.into_iter().find(|&(feature, _)| self.may_use(feature)) {
            return Some(notification.sequences(form));
        }
        if !self.interactive().is_yes() || !self.passthrough().is_yes() {
            return None;
        }
        let outer = self.outer_features().value()?;
        let (_, form) = FORMS.into_iter().find(|&(feature, _)| outer.contains(feature))?;
        String::from_utf8(self.wrap_for_outer(notification.sequences(form).as_bytes())?).ok()
    }
}

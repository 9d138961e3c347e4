//! Reads `forms.txt`, which says how it is written.

#[derive(Default)]
pub struct Listed {
    pub action: &'static str,
    pub page: &'static str,
    pub typed: &'static str,
    pub person: &'static str,
    /// What has to have happened for the form to be there.
    pub given: Vec<&'static str>,
    pub via: Option<&'static str>,
    pub then: Option<&'static str>,
    pub says: Option<&'static str>,
    /// Each is an action, and what a colleague types into its form.
    pub meanwhile: Vec<(&'static str, &'static str)>,
    pub why_never_stale: Option<&'static str>,
}

pub fn listed() -> Vec<Listed> {
    let (mut all, mut person) = (Vec::<Listed>::new(), "admin");
    let lines = include_str!("forms.txt").lines().map(str::trim);
    for line in lines.filter(|line| !line.is_empty() && !line.starts_with('#')) {
        let (word, rest) = line.split_once(' ').expect(line);
        let split = || rest.split_once(' ').unwrap_or((rest, ""));
        match (word, all.last_mut()) {
            ("as", _) => person = rest,
            (action, _) if action.starts_with('/') => {
                let (page, typed) = split();
                all.push(Listed { action, page, typed, person, ..Listed::default() });
            }
            ("given", Some(form)) => form.given.push(rest),
            ("via", Some(form)) => form.via = Some(rest),
            ("then", Some(form)) => form.then = Some(rest),
            ("says", Some(form)) => form.says = Some(rest),
            ("stale-after", Some(form)) if rest.starts_with('/') => form.meanwhile.push(split()),
            ("stale-after", Some(form)) => form.meanwhile.push((form.action, rest)),
            ("replaces-nothing:" | "checks-itself:", Some(form)) => {
                form.why_never_stale = Some(rest)
            }
            _ => panic!("forms.txt cannot be read at: {line}"),
        }
    }
    all
}

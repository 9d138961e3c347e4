use platform::{Error, Result};

use crate::WorkflowProblem;

/// More than a page of any list shows.
const MAX_CHOSEN: usize = 200;

/// Those of `all` that were chosen. It is an error if one is no longer among them, so that what is
/// acted on is exactly what was reviewed.
pub fn chosen<T>(
    field: &'static str,
    ids: &[String],
    mut all: Vec<T>,
    id_of: impl Fn(&T) -> String,
) -> Result<Vec<T>> {
    check_count(field, ids.len())?;
    let known: Vec<String> = all.iter().map(&id_of).collect();
    if !ids.iter().all(|id| known.contains(id)) {
        return Err(Error::invalid(field, WorkflowProblem::NoLongerThere));
    }
    all.retain(|one| ids.contains(&id_of(one)));
    Ok(all)
}

pub fn check_count(field: &'static str, count: usize) -> Result<()> {
    match count {
        0 => Err(Error::invalid(field, WorkflowProblem::NothingChosen)),
        1..=MAX_CHOSEN => Ok(()),
        _ => Err(Error::invalid(field, WorkflowProblem::TooManyChosen { limit: MAX_CHOSEN })),
    }
}

//! Changes the tags of the ticked resources: choose, review what each gains and loses, confirm.

use access::audit::Action;
use model::Problem;
use platform_pages::prelude::*;
use resources::tags::{Mode, Retag, Retagging, label};
use strum::IntoEnumIterator;
use workflow::WorkflowProblem;
use workflow_pages::changes::{ChangeForm, Origin, on_lines, selected, submit_change};

use super::resources::{badges, in_words};

const TABLE: &str = "changes";

#[page(change_tags)]
async fn change(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, request } = &visit;
    let (connection, resources): (String, _) = (visit.path("connection")?, selected(&visit));
    let back = request.query::<String>("back").filter(|url| urls::local(url) == url);
    let back = back.unwrap_or_else(|| urls::tagged_resources(&connection));
    let form = ChangeForm::new(&visit, Action::ChangeTags, back.clone())?;
    if resources.is_empty() {
        return form.stopped_by(Error::invalid(ChangeTags::IDS, WorkflowProblem::NothingChosen));
    }
    let (kind, tags) = (request.query_text("kind"), request.query_all("tags"));
    let wanted =
        Retag { kind, resources, mode: request.query("mode").unwrap_or(Mode::Attach), tags };
    let mut draft = Draft::current().field("tags", &wanted.tags.join("\n"));
    if request.query("review") == Some(true) {
        match desk.resources.review_retag(actor, &connection, &wanted).await {
            Ok(plans) if visit.wants_export(TABLE) => {
                return visit.export("tag-changes", sheet(plans));
            }
            Ok(plans) => return Ok(review(form, &wanted, &plans)),
            Err(error @ Error::Invalid(_)) => draft = draft.failed(&error),
            // As for a resource that has gone since it was ticked.
            Err(Error::Vendor(failure)) => {
                draft.notices.push(Notice::unchanged(&failure));
            }
            Err(error) => return Err(error),
        }
    }
    draft.make_current();
    let tags = desk.resources.tags(actor, &connection, "").await?;
    let tags = tags.iter().map(|tag| Choice {
        value: tag.id.clone(),
        label: label(tag),
        detail: String::new(),
    });
    let modes = Choice::each("retag", Mode::iter());
    let fields = view! {
        <Choices name=ChangeTags::MODE label=t!("change") choices=modes initial=wanted.mode.to_string() />
        <Choices name=ChangeTags::TAGS label=t!("section-tags") choices=tags.collect() initial=String::new() takes_several=true />
    };
    let form =
        form.intro(t!("retag-intro", count = wanted.resources.len())).carrying(&wanted.resources);
    Ok(form.hidden("kind", wanted.kind).hidden("back", back).step(fields))
}

fn review(form: ChangeForm, wanted: &Retag, plans: &[Retagging]) -> Page {
    let columns = vec![
        Column::text(t!("resource")),
        Column::text(t!("retag-kept")).wide_only(),
        Column::text(t!("retag-added")),
        Column::text(t!("retag-dropped")),
    ];
    let row = |plan: &Retagging| {
        view! {
            <tr>
                <th scope="row">{plan.resource.clone()}</th>
                <td class="wide-only">{badges(&plan.kept, Tone::Neutral)}</td>
                <td>{badges(&plan.added, Tone::Good)}</td>
                <td>{badges(&plan.dropped, Tone::Bad)}</td>
            </tr>
        }
    };
    let rows = plans.iter().map(row).collect_view();
    let table = view! { <div class="panel wide-review"><Table label=t!("section-tagged-resources") columns>{rows}</Table><Export table=TABLE /></div> };
    if plans.iter().all(Retagging::changes_nothing) {
        return form.intro(t!("retag-nothing")).reviewing().without_button(table);
    }
    let losses: Vec<String> = plans.iter().flat_map(Retagging::losses).collect();
    let warning = (!losses.is_empty())
        .then(|| Notice::new(Tone::Warning, t!("retag-losses", count = losses.len())));
    form.intro(t!("retag-review"))
        .hidden("kind", &wanted.kind)
        .hidden("mode", wanted.mode)
        .hidden("ids", wanted.resources.join("\n"))
        .hidden("tags", wanted.tags.join("\n"))
        .hidden("losses", losses.join("\n"))
        .destructive(warning.is_some())
        .reviewing()
        .posting_to(ChangeTags::PATH, view! { <Notices notices=Vec::from_iter(warning) /> {table} })
}

fn sheet(plans: Vec<Retagging>) -> Sheet<'static, Retagging> {
    Sheet::<Retagging>::of(plans)
        .text(t!("resource"), |plan| plan.resource.clone())
        .text(t!("retag-kept"), |plan| in_words(&plan.kept))
        .text(t!("retag-added"), |plan| in_words(&plan.added))
        .text(t!("retag-dropped"), |plan| in_words(&plan.dropped))
}

#[action]
async fn change_tags(
    at: Origin,
    kind: String,
    mode: String,
    ids: String,
    tags: String,
    losses: String,
) -> Submitted {
    submit_change(&at, Action::ChangeTags, at.draft(), async |Visit { desk, actor, .. }| {
        let mode = mode.parse().or(Err(Error::invalid(ChangeTags::MODE, Problem::NotAChoice)))?;
        let wanted = Retag { kind, resources: on_lines(&ids), mode, tags: on_lines(&tags) };
        desk.resources.retag(&actor, &at.connection, &wanted, &on_lines(&losses)).await
    })
    .await
}

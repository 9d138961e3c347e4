use jiff::Timestamp;
use platform::nodes::Node;
use platform_pages::prelude::*;
use wording::{ago, zoned_minute};

#[component]
pub fn Nodes(nodes: Vec<Node>, now: Timestamp) -> impl IntoView {
    let columns = vec![
        Column::text(t!("name")),
        Column::text(t!("status")),
        Column::text(t!("node-version")).wide_only(),
        Column::text(t!("node-started")).wide_only(),
    ];
    let rows = nodes.into_iter().map(|node| row(node, now)).collect_view();
    view! {
        <Panel title=t!("nodes")>
            <Table label=t!("nodes") columns>{rows}</Table>
            <Export table="nodes" />
        </Panel>
    }
}

pub fn sheet(nodes: Vec<Node>) -> Sheet<'static, Node> {
    Sheet::<Node>::of(nodes)
        .text(t!("name"), |node| node.name.clone())
        .text(t!("status"), |node| status_of(node).1)
        .text(t!("node-version"), |node| node.version.clone())
        .time(t!("node-started"), |node| node.started_at)
        .time(t!("export-updated"), |node| node.seen_at)
}

fn status_of(node: &Node) -> (Tone, String) {
    if node.is_silent { (Tone::Bad, t!("node-silent")) } else { (Tone::Good, t!("node-running")) }
}

fn row(node: Node, now: Timestamp) -> AnyView {
    let (tone, label) = status_of(&node);
    let this_one = node.is_this_one.then(|| view! { <small>{t!("node-this-one")}</small> });
    let seen = node
        .is_silent
        .then(|| view! { <small>{t!("node-seen", ago = ago(node.seen_at, now))}</small> });
    view! {
        <tr>
            <th scope="row">{node.name} {this_one}</th>
            <td><Badge tone label /> {seen}</td>
            <td class="wide-only">{node.version}</td>
            <td class="wide-only">{zoned_minute(node.started_at)}</td>
        </tr>
    }
}

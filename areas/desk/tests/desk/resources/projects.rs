use connections::Kind;
use resources::ResourceProblem;

use crate::harness::*;

#[tokio::test]
async fn a_name_is_checked_by_the_rules_of_its_connection() {
    let world = World::new().await;
    for (kind, with_a_space) in [
        (Kind::TencentEnterprise, None),
        (Kind::TencentLegacy, Some(ResourceProblem::ProjectNameCharacters.into())),
    ] {
        let connection = world.connect(kind).await;
        let problem = async |name| {
            world
                .desk
                .resources
                .project_name_problem(&world.operator, &connection, name)
                .await
                .unwrap()
        };
        assert_eq!([problem("Shop2商店").await, problem("New shop").await], [None, with_a_space]);
    }
}

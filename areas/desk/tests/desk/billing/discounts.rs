use model::Problem;

use crate::harness::*;

#[tokio::test]
async fn a_policy_is_read_past_its_first_page_and_can_be_narrowed() {
    let world = World::new().await;
    let look_up = async |code, search| {
        world.desk.usage.covered_by_policy(&world.operator, CONNECTION, code, search).await
    };
    let whole = look_up(" StandardPolicy2026 ", "").await.unwrap();
    assert!(whole.len() > 200 && whole.iter().any(|row| row.levels[3].is_none()));
    let some = look_up("StandardPolicy2026", "P_CVM").await.unwrap();
    assert!(!some.is_empty() && some.len() < whole.len());
    assert_eq!(look_up("Nothing", "").await.unwrap(), []);
    assert_eq!(invalid(look_up("", "").await), [("code", Problem::Required)]);
}

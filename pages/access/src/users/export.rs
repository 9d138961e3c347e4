use access::User;
use platform_pages::prelude::*;

use super::list::{status_of, way_in};

pub fn sheet(users: Vec<User>) -> Sheet<'static, User> {
    Sheet::<User>::of(users)
        .text(t!("username"), |user| user.name.clone())
        .text(t!("role"), |user| named("role", user.role))
        .text(t!("status"), |user| status_of(user).1)
        .text(t!("way-in"), way_in)
        .text(t!("section-connections"), |user| {
            if user.is_limited { t!("reach-some") } else { t!("reach-all") }
        })
        .time(t!("export-signed-in"), |user| user.signed_in_at)
}

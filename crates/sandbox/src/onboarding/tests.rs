//! The rules that take minutes or days, which the contract tests cannot wait for.

use jiff::{SignedDuration, Timestamp};

use super::{Invitations, PhoneCodes, Relation, VERIFY_CODE};

const START: Timestamp = Timestamp::constant(1_794_715_200, 0);
const DAY: i64 = 24 * 60 * 60;
const PHONE: &str = "+852 55550100";
const EMAIL: &str = "guest@invited.example";

fn after(seconds: i64) -> Timestamp {
    START + SignedDuration::from_secs(seconds)
}

#[test]
fn a_code_can_be_resent_after_a_minute_and_lasts_for_ten() {
    let mut codes = PhoneCodes::default();
    codes.send(PHONE.into(), START).unwrap();
    assert_eq!(
        codes.send(PHONE.into(), after(59)).unwrap_err().code,
        "FailedOperation.SendVerifyCodeLimit60"
    );
    codes.send(PHONE.into(), after(60)).unwrap();
    let too_old = codes.use_up(PHONE, VERIFY_CODE, after(661)).unwrap_err();
    assert_eq!(too_old.code, "FailedOperation.VerificationCodeIllegal");
    assert!(codes.use_up(PHONE, VERIFY_CODE, after(660)).is_ok());
}

#[test]
fn an_invitation_can_be_resent_after_three_minutes_used_for_30_days_and_read_for_60() {
    let mut invitations = Invitations::new(1);
    let mut send = |at| invitations.send(EMAIL.into(), Relation::Customer, String::new(), at);
    send(after(-180)).unwrap();
    assert_eq!(send(after(-1)).unwrap_err().code, "FailedOperation.SendMailLimit180");
    let token = send(START).unwrap();
    assert_eq!(invitations.usable(EMAIL, after(30 * DAY)).unwrap().token, token);
    assert!(invitations.usable(EMAIL, after(30 * DAY + 1)).is_none());
    assert!(invitations.find(&token, after(60 * DAY)).is_some());
    assert!(invitations.find(&token, after(60 * DAY + 1)).is_none());
}

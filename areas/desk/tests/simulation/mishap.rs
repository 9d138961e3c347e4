//! The ways in which one call goes wrong.

use sandbox::Fault;
use strum::VariantArray;

use crate::dice::Dice;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, VariantArray)]
pub enum Mishap {
    LostRequest,
    LostReply,
    LostReplyAndRemark,
    DeliveredWithinFiveMinutes,
    DeliveredAfterFiveMinutes,
    GarbledReply,
    GatewayError,
    ErrorWithoutRunning,
    ErrorAfterRunning,
    Throttled,
    SignatureRejected,
    Refused,
}

impl Mishap {
    pub const OF_READS: &[Self] = &[
        Self::LostRequest,
        Self::GarbledReply,
        Self::GatewayError,
        Self::ErrorWithoutRunning,
        Self::Throttled,
        Self::SignatureRejected,
        Self::Refused,
    ];

    pub fn fault(self, dice: &mut Dice) -> Fault {
        let vague = ["InternalError", "FailedOperation", "NewKindOfError"];
        let mut code = |codes: &[&str]| dice.pick(codes).to_owned();
        match self {
            Self::LostRequest => Fault::LoseRequest,
            Self::LostReply => Fault::LoseReply,
            Self::LostReplyAndRemark => Fault::LoseReplyAndRemark,
            Self::GarbledReply => Fault::Garble,
            Self::ErrorWithoutRunning => Fault::Error(code(&vague)),
            Self::ErrorAfterRunning => Fault::ErrorAfterRunning(code(&vague)),
            Self::SignatureRejected => {
                Fault::Error(code(&["AuthFailure.SignatureExpire", "AuthFailure.SignatureFailure"]))
            }
            Self::Refused => Fault::Error(code(&["InvalidParameter", "UnauthorizedOperation"])),
            Self::DeliveredWithinFiveMinutes => Fault::DeliverLate(dice.roll(1..=299)),
            // A vendor whose clock is behind still accepts some of these.
            Self::DeliveredAfterFiveMinutes => Fault::DeliverLate(dice.roll(301..=720)),
            Self::GatewayError => Fault::Status(dice.pick(&[500, 502, 503, 504])),
            Self::Throttled => {
                dice.pick(&[Fault::Status(429), Fault::Error("RequestLimitExceeded".to_owned())])
            }
        }
    }
}

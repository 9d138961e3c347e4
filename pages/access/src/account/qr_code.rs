use anyhow::Context;
use platform_pages::prelude::*;
use qrcode::{Color, QrCode};

/// In modules, on each side. A camera needs it to find the code.
const QUIET_ZONE: usize = 4;

/// Drawn in the page, so that what it holds is in no address and no cache.
pub fn qr_code(text: &str, label: String) -> Result<AnyView> {
    let code = QrCode::new(text).context("cannot draw the QR code")?;
    let (width, colors) = (code.width(), code.to_colors());
    let dark = colors.iter().enumerate().filter(|(_, color)| **color == Color::Dark);
    let path: String = dark
        .map(|(at, _)| format!("M{} {}h1v1h-1z", at % width + QUIET_ZONE, at / width + QUIET_ZONE))
        .collect();
    let side = width + 2 * QUIET_ZONE;
    let drawing = view! {
        <svg class="qr-code" role="img" aria-label=label viewBox=format!("0 0 {side} {side}")>
            <path d=path />
        </svg>
    };
    Ok(drawing.into_any())
}

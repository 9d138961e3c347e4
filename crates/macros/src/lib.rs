//! Each macro is used through the crate whose trait it implements.

mod from_row;
mod problems;

use proc_macro::TokenStream;
use quote::quote;
use syn::{Error, ItemStruct, parse_macro_input};

/// Reads each field from the column of its name, unless `#[row(…)]` says otherwise:
///
/// - `from = "column"` names another column.
/// - `is_set = "column"` is true where that column is not null.
/// - `cash` or `cash = "column"` takes minor units of the row's `currency`.
/// - `flatten` reads another `FromRow` from the same row.
/// - `with = "function"` gives the row to that function.
///
/// sqlx's own derive would need its traits on `Timestamp` and `Amount`, which no crate of ours may add.
#[proc_macro_derive(FromRow, attributes(row))]
pub fn derive_from_row(input: TokenStream) -> TokenStream {
    from_row::derive(&parse_macro_input!(input)).unwrap_or_else(Error::into_compile_error).into()
}

/// Lets an area's handle use the database, the clock and the rest of its `platform` field as its own.
#[proc_macro_derive(Area)]
pub fn derive_area(input: TokenStream) -> TokenStream {
    let ItemStruct { ident, .. } = parse_macro_input!(input);
    TokenStream::from(quote! {
        impl ::std::ops::Deref for #ident {
            type Target = ::platform::Platform;

            fn deref(&self) -> &Self::Target {
                &self.platform
            }
        }
    })
}

/// Lets an area's own reasons travel as a `model::Problem`. A variant may have one field, `limit`.
#[proc_macro_derive(Problems)]
pub fn derive_problems(input: TokenStream) -> TokenStream {
    problems::derive(&parse_macro_input!(input)).into()
}

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{Ident, ItemStruct, Result};

pub fn derive(ItemStruct { ident, fields, .. }: &ItemStruct) -> Result<TokenStream> {
    let mut kept = Vec::new();
    for field in fields {
        let (name, ways) = (&field.ident, field.attrs.iter());
        let way = ways.filter(|one| one.path().is_ident("form")).map(|one| one.parse_args()).next();
        let way: Ident = way.transpose()?.unwrap_or_else(|| format_ident!("field"));
        if way != "hidden" {
            kept.push(quote!(::platform::form::Field::#way(stringify!(#name), &self.#name)));
        }
    }
    let names = names(ident, fields.iter().flat_map(|field| &field.ident));
    Ok(quote! {
        #names

        impl ::platform::form::Form for #ident {
            fn fields(&self) -> Vec<::platform::form::Field> {
                vec![#(#kept),*]
            }
        }
    })
}

/// Gives `form` a constant with the name of each field.
pub fn names<'a>(form: &Ident, fields: impl Iterator<Item = &'a Ident>) -> TokenStream {
    let constants = fields.map(|field| {
        let constant = format_ident!("{}", field.to_string().to_uppercase());
        quote!(pub const #constant: &'static str = stringify!(#field);)
    });
    quote!(#[allow(dead_code)] impl #form { #(#constants)* })
}

use proc_macro2::TokenStream;
use quote::quote;
use syn::ItemEnum;

pub fn derive(ItemEnum { ident, variants, .. }: &ItemEnum) -> TokenStream {
    let limited = variants.iter().filter(|one| !one.fields.is_empty()).map(|one| &one.ident);
    quote! {
        impl From<#ident> for ::model::Problem {
            fn from(problem: #ident) -> Self {
                let limit = match problem {
                    #(#ident::#limited { limit } => Some(limit),)*
                    _ => None,
                };
                Self::OfArea(::model::AreaProblem { name: problem.into(), limit })
            }
        }

        impl PartialEq<#ident> for ::model::Problem {
            fn eq(&self, other: &#ident) -> bool {
                *self == Self::from(*other)
            }
        }
    }
}

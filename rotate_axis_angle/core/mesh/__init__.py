"""Operations on triangle meshes that several finders and the preview share."""

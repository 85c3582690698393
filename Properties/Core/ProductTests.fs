module Properties.ProductTests

open System.Numerics
open Xunit
open Unextendibility.LinearAlgebra
open Unextendibility.Proofs

// Size 45 is multiplied in place. Size 205 is copied into panels, in more than one piece each way, and ends in part of
// a tile.
[<Theory; InlineData(45, true); InlineData(205, true); InlineData(205, false)>]
let ``each form of product agrees with Math.NET's, at both vector widths`` (n: int) (complex: bool) =
    let random = SplitMix 1L

    let draw (rows: int) (columns: int) (form: Form) (upper: Form) (lower: Form) =
        let m = Matrices.Ginibre(rows, columns, random, not complex)

        if form.HasFlag upper then m.UpperTriangle()
        elif form.HasFlag lower then m.LowerTriangle()
        else m

    for form in
        [ Form.General
          Form.AdjointA ||| Form.Accumulate
          Form.UpperA ||| Form.LowerB
          Form.LowerA ||| Form.UpperB
          Form.AdjointA ||| Form.UpperA ||| Form.UpperC
          Form.AdjointA ||| Form.LowerA ||| Form.UpperC ||| Form.Accumulate ] do
        use arena = new Arena()
        let depth, columns, below = n - 9, n - 22, 5
        let adjoint = form.HasFlag Form.AdjointA

        let a =
            (if adjoint then draw depth n else draw n depth) form Form.UpperA Form.LowerA

        let b = draw depth columns form Form.UpperB Form.LowerB
        let before = Matrices.Ginibre(n, columns, random, not complex)
        let product = (if adjoint then a.ConjugateTranspose() else a) * b
        let expected = if form.HasFlag Form.Accumulate then before + product else product
        let left, right = load arena complex a, load arena complex b
        let wide, portable = load arena complex before, load arena complex before
        Gemm.Multiply<WideLanes>(&left, &right, &wide, form, below)
        Gemm.Multiply<PortableLanes>(&left, &right, &portable, form, below)

        let needed (m: ComplexMatrix) =
            m.MapIndexed(fun i j z -> if form.HasFlag Form.UpperC && i > j + below then Complex.Zero else z)

        sameMatrix 1e-10 (needed expected) (needed (wide.ToMatrix()))
        sameMatrix 1e-10 (needed expected) (needed (portable.ToMatrix()))

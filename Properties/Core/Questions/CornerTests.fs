/// States that lie mostly on a few directions of each side, against the same states without the other directions.
module Properties.CornerTests

open Properties.QuestionsSupport
open Unextendibility.Files
open Unextendibility.LinearAlgebra
open Unextendibility.Measures
open Unextendibility.Quantum
open Unextendibility.Sets
open Xunit

let private hidden (dimA: int, dimB: int) (seed: int) (state: BipartiteState) =
    let random = SplitMix seed

    let into (d: int) (own: int) =
        Channel(Matrices.HaarIsometry(d, own, random, false))

    state.Apply(into dimA state.DimA, into dimB state.DimB)

let private brackets (set: SeparableSet) (measures: Measure list) (budget: float) (state: BipartiteState) =
    SeparabilityPlan(set, Array.ofList measures, SolverOptions(Tolerance = 1e-4, Threads = 1), Budget = budget)
        .Run(LoadedParties(MultipartiteState state, [||]))

// Of white noise on 5x6, only 9 rows in 30 reach Tiles.
[<Theory; InlineData(Measure.White, 0.521068973); InlineData(Measure.Global, 0.055518494)>]
[<InlineData(Measure.Absolute, 0.055518494)>]
let ``Tiles in a larger space has the robustness of Tiles, with a witness and a certificate``
    (measure: Measure)
    (value: float)
    =
    let state = hidden (5, 6) 1 (States.Tiles())
    let result = (brackets SeparableSet.Separable [ measure ] 20.0 state)[0]
    Assert.Equal((SolveStatus.Solved, [ 3; 3 ]), (result.Status, List.ofSeq result.CornerDims))
    holds 1e-8 value result.Bounds
    let noise = Unextendibility.Noise.NoiseModel.Of measure
    close 1e-8 result.Lower (noise.ToRobustness(Matrices.Inner(result.Witness, state.Matrix)))

    for seed in 1..20 do
        let onProduct =
            Matrices.Inner(result.Witness, (productMixture (5, 6) 1 seed).Matrix)

        Assert.True(onProduct <= noise.Top + 1e-9)

    let exact = proved result
    Assert.Equal(result.K, exact.K)
    close 1e-7 result.Lower exact.Bounds.Lower
    close 1e-7 result.Upper exact.Bounds.Upper

// Up to 2x3 the partial transpose gives the exact value, and white noise only lowers it.
[<Seeded 10>]
let ``white noise outside a corner does not keep its bracket open`` (FsCheck.DoNotSize(seed: int)) =
    let inner = hidden (4, 4) seed (States.Random(2, 2, 1 + abs (seed % 4), seed))
    let state = BipartiteState.Mix(0.002, States.MaximallyMixed(4, 4), inner)
    let result = (brackets SeparableSet.Separable [ Measure.White ] 5.0 state)[0]
    Assert.Equal(SolveStatus.Solved, result.Status)
    holds 1e-9 (max 0.0 (-16.0 * (spectrum state.PartialTranspose)[0])) result.Bounds

[<Seeded 10>]
let ``no corner of a separable state is entangled, however much lies outside it`` (FsCheck.DoNotSize(seed: int)) =
    let random = SplitMix seed
    let inner = hidden (4, 5) seed (productMixture (2, 3) (3 + random.Next 6) seed)

    let state =
        BipartiteState.Mix(0.1 ** float (3 + random.Next 12), productMixture (4, 5) 2 seed, inner)

    Assert.NotNull(Corner.Of(MultipartiteState state, Unextendibility.Noise.NoiseModel.Of Measure.White, fun _ -> true))

    Assert.All(
        brackets SeparableSet.Separable [ Measure.White; Measure.Global ] 0.05 state,
        fun result -> Assert.Equal(0.0, result.Lower)
    )

[<Fact>]
let ``a corner serves the Schmidt number too`` () =
    // An isotropic state has Schmidt number 2 up to the fidelity 2/3, so Φ on 3x3 needs 3/5 of white noise.
    let result =
        (brackets (SeparableSet.SchmidtRank 2) [ Measure.White ] 20.0 (hidden (9, 9) 2 (States.Isotropic(3, 1.0))))[0]

    holds 1e-8 (9.0 * 0.6) result.Bounds
    Assert.Equal(SolveStatus.Solved, result.Status)
    close 1e-6 result.Lower (proved result).Bounds.Lower

[<Fact>]
let ``a PPT level uses the corner of the side that it does not copy, and agrees with the whole program`` () =
    let state, set = hidden (7, 3) 3 (States.Random(2, 2, 2, 1)), StateSet.Ppt 2
    let seen = ResizeArray()

    for measure in [ Measure.White; Measure.Global ] do
        let found =
            Sandwich.Compute(
                measure,
                MultipartiteState state,
                set,
                SolverOptions(Tolerance = 1e-6, Progress = System.Action<Interval>(seen.Add))
            )

        let whole =
            Robustness.Compute(measure, state, set, SolverOptions(Tolerance = 1e-3, UseFirstOrder = true))

        Assert.Equal(SolveStatus.Solved, found.Status)
        holds 1e-6 found.Lower whole.Bounds
        Assert.InRange(seen[seen.Count - 1].Lower, whole.Lower - 1e-3, whole.Upper)

[<Fact>]
let ``a party that must not shrink keeps all its directions`` () =
    let state = MultipartiteState(hidden (4, 4) 4 (States.Tiles()))
    let white = Unextendibility.Noise.NoiseModel.Of Measure.White
    Assert.Equal<int>([ 3; 4 ], Corner.Of(state, white, (=) 0).State.Dims)
    Assert.Null(Corner.Of(MultipartiteState(States.Random(4, 4, 16, 1)), white, fun _ -> true))

    // Level 2 is weaker with B's fourth direction than without it.
    let level =
        Sandwich.Compute(
            Measure.White,
            MultipartiteState(hidden (6, 4) 4 (States.Tiles())),
            StateSet.Ppt 2,
            SolverOptions(Tolerance = 2e-3)
        )

    Assert.InRange(level.Upper, 0.1, 0.156320692 * 24.0 / 9.0 - 2e-3)

[<Theory; InlineData(2, "undecided"); InlineData(6, "entangled")>]
let ``the rounding of a file counts against a corner's witness, in the answer and in its certificate``
    (decimals: int)
    (verdict: string)
    =
    use scratch = new Scratch()
    let rho = (hidden (4, 4) 1 (States.Tiles())).Matrix

    let digits (x: float) =
        x.ToString($"F{decimals}", System.Globalization.CultureInfo.InvariantCulture)

    let entry (z: System.Numerics.Complex) =
        $"{digits z.Real}+{digits z.Imaginary}j".Replace("+-", "-")

    let path =
        scratch.Write(
            "rho.txt",
            String.concat "\n" [ for row in rho.ToRowArrays() -> String.concat " " (Seq.map entry row) ]
        )

    let run =
        unext [ "separable"; path; "--tolerance"; "0.05"; "--json"; "--certificate"; scratch["proof.json"] ]

    Assert.Equal(verdict, string run.Json["verdict"])
    Assert.Contains("on a 3x3 corner", string run.Json["criterion"])
    Assert.Contains($"is {verdict}", (unext [ "check"; scratch["proof.json"]; "--state"; path ]).Out)

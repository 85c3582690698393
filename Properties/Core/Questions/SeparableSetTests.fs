/// Full separability, genuine entanglement, Schmidt number, realignment, and the other robustnesses of entanglement.
module Properties.SeparableSetTests

open System
open System.Numerics
open Properties.QuestionsSupport
open Unextendibility.Files
open Unextendibility.LinearAlgebra
open Unextendibility.Measures
open Unextendibility.Quantum
open Unextendibility.Sets
open Xunit

type private ComplexMatrix = Unextendibility.Proofs.ComplexMatrix

let private named (name: string) = StateFamily.Parse(name).ToParties()

let private kronecker: ComplexMatrix list -> ComplexMatrix =
    List.reduce (fun a b -> a.KroneckerProduct b)

let private inRandomBases (state: MultipartiteState) =
    let random = SplitMix(int64 effort.Seed)
    let u = kronecker [ for d in state.Dims -> unitary d random ]
    MultipartiteState(Matrices.HermitianPart(Matrices.Conjugated(state.Matrix, u)), Array.ofSeq state.Dims)

let private plan (set: SeparableSet) (measures: Measure list) (tolerance: float) =
    SeparabilityPlan(set, Array.ofList measures, SolverOptions(Tolerance = tolerance, Threads = 1))

let private bracket (set: SeparableSet) (tolerance: float) (state: MultipartiteState) =
    (plan set [ Measure.White ] tolerance).Run(LoadedParties(state, [||]))[0]

let private certified (result: SeparabilityResult) =
    let bounds = (proved result).Bounds
    close 1e-7 result.Lower bounds.Lower
    Assert.InRange(bounds.Upper, result.Lower, result.Upper + 1e-7)

// CSDP gave these values. No copies means PPT mixtures.
[<Theory>]
[<InlineData("ghz", "", 1.3333333); InlineData("ghz:parties=4", "", 1.1428571); InlineData("w", "", 1.0877664)>]
[<InlineData("w:parties=4", "", 1.1118063); InlineData("dicke", "", 1.1698723); InlineData("cluster", "", 1.6)>]
[<InlineData("shifts", "", 0.0); InlineData("ghz", "111", 4.0); InlineData("ghz:parties=4", "1111", 8.0)>]
[<InlineData("w", "111", 3.77124); InlineData("w", "112", 4.58135); InlineData("w", "122", 4.61800)>]
[<InlineData("w:parties=4", "1112", 8.79239); InlineData("dicke", "1112", 8.53457)>]
[<InlineData("cluster", "1111", 8.0); InlineData("shifts", "112", 0.2071068)>]
let ``the outer sets have the reference values`` (name: string) (copies: string) (value: float) =
    let state = named name

    let set: StateSet =
        if copies = "" then
            PptMixtureSet state.Dims.Count
        else
            StateSet.PptParties [ for c in copies -> int c - int '0' ]

    close 1e-5 value (Robustness.Compute(Measure.White, state, set, SolverOptions(Tolerance = 1e-6))).Lower

// The thresholds of several parties are from exact_thresholds.csv of ZIB-IOL/TensorOpt4Entanglement. The maximally
// entangled state reaches Schmidt number r at d(d − r)/(rd − 1).
[<Theory>]
[<InlineData("ghz", "fully-separable", 4.0); InlineData("w", "fully-separable", 4.618802153517007)>]
[<InlineData("shifts", "fully-separable", 0.20710678); InlineData("ghz", "biseparable", 1.333333333333)>]
[<InlineData("bell:d=3", "schmidt-rank-2", 0.6); InlineData("bell:d=4", "schmidt-rank-3", 0.363636363636)>]
let ``published thresholds are bracketed in random local bases, with a certificate``
    (name: string)
    (set: string)
    (value: float)
    =
    let result = bracket (SeparableSet.Named set) 1e-4 (inRandomBases (named name))
    Assert.Equal((SeparabilityVerdict.Entangled, SolveStatus.Solved), (result.Verdict, result.Status))
    holds 1e-8 value result.Bounds
    certified result
    Assert.Equal(Some result.Set.Outside, (proved result).Conclusion)

// A mixture of so many random pure members.
let private randomMember (set: SeparableSet) (dims: int[]) (terms: int) (random: Random) =
    let shapes = set.Shapes.Invoke dims

    let vector () =
        let shape = shapes[random.Next shapes.Length]
        let places = Operators.Offsets(dims, Array.concat shape.Sides)

        let sum =
            [ for _ in 1 .. shape.Summands ->
                  kronecker
                      [ for side in shape.Sides ->
                            Matrices.Ginibre(side |> Array.fold (fun n p -> n * dims[p]) 1, 1, random, false) ] ]
            |> List.reduce (+)

        ComplexMatrix.Build.Dense(places.Length, 1, fun i _ -> sum[Array.IndexOf(places, i), 0])

    let rho =
        Matrices.HermitianPart(List.reduce (+) [ for _ in 1..terms -> Matrices.Gram(vector ()) ])

    rho / rho.Trace()

// UNEXT_SCALE=25 makes it 100 of each.
[<Theory>]
[<InlineData("fully-separable", "2x2x2"); InlineData("fully-separable", "2x2x2x2")>]
[<InlineData("biseparable", "2x2x2"); InlineData("biseparable", "2x2x2x2")>]
[<InlineData("schmidt-rank-2", "3x3"); InlineData("schmidt-rank-2", "4x4")>]
let ``no random member is called entangled, and each is proved a member with 5% white noise``
    (name: string)
    (shape: string)
    =
    let set, dims = SeparableSet.Named name, Array.map int (shape.Split 'x')
    let n, random = Array.reduce (*) dims, SplitMix(int64 effort.Seed)

    for _ in 1 .. 4 * effort.Scale do
        let rho = randomMember set dims (1 + random.Next(2 * n)) random

        let brief =
            SeparabilityPlan(set, [| Measure.White |], SolverOptions(Tolerance = 1e-5, Threads = 1), Budget = 0.2)

        Assert.Equal(0.0, (brief.Run(LoadedParties(MultipartiteState(rho, dims), [||]))[0]).Lower)
        let noisy = scaled 0.95 rho + scaled (0.05 / float n) (Matrices.Identity n)
        let inside = bracket set 1e-5 (MultipartiteState(noisy, dims))
        Assert.True(inside.IsExactlySeparable, $"{inside}")
        Assert.InRange(inside.Residual(), 0.0, 1e-9)

[<Fact>]
let ``a decomposition's rows are members of its set, and sum to the state`` () =
    let noisy (weight: float) (state: MultipartiteState) =
        let n = state.Matrix.RowCount

        MultipartiteState(
            scaled (1.0 - weight) state.Matrix + scaled (weight / float n) (Matrices.Identity n),
            Array.ofSeq state.Dims
        )

    let rank (v: ComplexMatrix) (dims: int[]) (side: int) =
        spectrum (Operators.PartialTrace(Matrices.Gram v, dims, side))
        |> Array.filter (fun p -> p > 1e-12)
        |> Array.length

    let whole (row: ComplexMatrix) = row

    let product (row: ComplexMatrix) =
        kronecker [ for p in 0..2 -> row.SubMatrix(2 * p, 2, 0, 1) ]

    for set, state, vector, isMember in
        [ SeparableSet.FullySeparable, noisy 0.85 (named "ghz"), product, (fun _ -> true)
          SeparableSet.Biseparable,
          noisy 0.6 (named "ghz"),
          whole,
          (fun v -> [ 0..2 ] |> List.exists (fun p -> rank v [| 2; 2; 2 |] p = 1))
          SeparableSet.SchmidtRank 2, noisy 0.4 (named "bell:d=3"), whole, (fun v -> rank v [| 3; 3 |] 0 <= 2) ] do
        let result = bracket set 1e-5 state

        let terms =
            [ for row in result.DecompositionTable().EnumerateRows() ->
                  row[0].Real, vector (row.SubVector(1, row.Count - 1).ToColumnMatrix()) ]

        Assert.All(terms, fun (weight, v) -> Assert.True(weight > 0.0 && isMember v))
        sameMatrix 1e-9 state.Matrix (List.reduce (+) [ for weight, v in terms -> scaled weight (Matrices.Gram v) ])
        Assert.Equal((Interval(0.0, 0.0), Some set.Inside), ((proved result).Bounds, (proved result).Conclusion))

// For a pure state both are (Σ √p)² − 1: Vidal and Tarrach, arXiv:quant-ph/9806094, and Steiner, arXiv:quant-ph/0304009.
[<Theory; InlineData(2, 3); InlineData(3, 3)>]
let ``the standard and the generalised robustness of a pure state are bracketed`` (dimA: int) (dimB: int) =
    let state = States.Random(dimA, dimB, 1, effort.Seed)

    let roots =
        spectrum (Operators.PartialTrace(state.Matrix, [| dimA; dimB |], 0))
        |> Array.sumBy (max 0.0 >> sqrt)

    for result in
        (plan SeparableSet.Separable [ Measure.Absolute; Measure.Global ] 1e-5)
            .Run(LoadedParties(MultipartiteState state, [||])) do
        Assert.Equal(SolveStatus.Solved, result.Status)
        holds 1e-10 (roots * roots - 1.0) result.Bounds
        Assert.InRange(result.Residual(), 0.0, 1e-4)
        certified result

[<Fact>]
let ``every robustness of a state inside the set is exactly 0`` () =
    for result in
        (plan SeparableSet.Separable [ Measure.Global; Measure.Absolute ] 1e-5)
            .Run(LoadedParties(named "werner:d=3,s=0.1", [||])) do
        Assert.Equal((Interval(0.0, 0.0), Interval(0.0, 0.0)), (result.Bounds, (proved result).Bounds))

[<Theory; InlineData(3, 3); InlineData(5, 4); InlineData(4, 6)>]
let ``realignment detects a filtered bound entangled state at once, for each noise and with a certificate``
    (dimA: int)
    (dimB: int)
    =
    let random = SplitMix 5L

    let filter =
        kronecker [ for d in [ dimA; dimB ] -> Matrices.Ginibre(d, 3, random, false) ]

    let rho = Matrices.HermitianPart(Matrices.Conjugated(States.Tiles().Matrix, filter))

    let quick =
        SeparabilityPlan(
            SeparableSet.Separable,
            [| Measure.White; Measure.Global; Measure.Absolute |],
            SolverOptions(),
            StopsAtVerdict = true
        )

    for result in quick.Run(LoadedParties(MultipartiteState(rho / rho.Trace(), dimA, dimB), [||])) do
        Assert.Equal(
            (SeparabilityVerdict.Entangled, SolveStatus.Solved, 0),
            (result.Verdict, result.Status, result.Terms.Count)
        )

        Assert.NotNull result.Realignment
        close (1e-3 * result.Lower) result.Lower (proved result).Bounds.Lower

[<Seeded 30>]
let ``realignment detects no member, however near the boundary or badly filtered`` (FsCheck.DoNotSize(seed: int)) =
    let random = SplitMix seed
    let r, dims = 1 + random.Next 2, [| 3 + random.Next 2; 3 + random.Next 2 |]

    let filter =
        kronecker
            [ for d in dims ->
                  Matrices.Ginibre(d, d, random, false).MapIndexed(fun _ j z -> z * Complex(0.03 ** float j, 0.0)) ]

    let set = SeparableSet.SchmidtRank r

    let rho =
        Matrices.HermitianPart(Matrices.Conjugated(randomMember set dims (1 + random.Next 4) random, filter))

    let cheap =
        SeparabilityPlan(set, [| Measure.White; Measure.Global |], SolverOptions(), Budget = -1.0)

    Assert.All(
        cheap.Run(LoadedParties(MultipartiteState(rho / rho.Trace(), dims), [||])),
        fun result -> Assert.Equal(0.0, result.Lower)
    )

[<Fact>]
let ``with three factors the verdict names its cut, and each flag has its own words`` () =
    let cut = unext [ "separable"; "shifts"; "--side-b"; "2" ]
    Assert.Contains("separable across 1,3|2", cut.Out)
    Assert.Matches("--fully.*--genuine", cut.Error)

    let verdict (arguments: string list) =
        unext ("separable" :: "--verdict-only" :: arguments)

    for arguments, words, set in
        [ [ "shifts"; "--fully" ], "not fully separable", "fully-separable"
          [ "cluster"; "--genuine" ], "genuinely entangled", "biseparable"
          [ "bell:d=3"; "--schmidt-rank"; "2" ], "Schmidt number above 2", "schmidt-rank-2"
          [ "bell"; "--genuine" ], "entangled", "separable" ] do
        Assert.Contains(words, (verdict arguments).Out)
        let run = verdict ("--json" :: arguments)
        Assert.Equal((0, "entangled", set), (run.Code, string run.Json["verdict"], string run.Json["set"]))

    Assert.Contains("Schmidt number at most 3", (verdict [ "bell:d=3"; "--schmidt-rank"; "3" ]).Out)
    refused "one of them" (verdict [ "ghz"; "--fully"; "--genuine" ])
    refused "between 1 and 16" (verdict [ "bell"; "--schmidt-rank"; "0" ])
    refused "Leave out --side-a" (verdict [ "ghz"; "--fully"; "--side-b"; "1" ])
    refused "white, absolute or global" (verdict [ "bell"; "--measure"; "eta" ])
    refused "from 0 to 3 ones" (verdict [ "dicke:parties=3,ones=4" ])

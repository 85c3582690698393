/// ADMM and the sandwich, against the interior-point methods.
module Properties.FirstOrderTests

open System.Threading
open Properties.SetsSupport
open Unextendibility.Measures
open Unextendibility.Quantum
open Unextendibility.Sets
open Xunit

let private byAdmm =
    SolverOptions(UseFirstOrder = true, UsePhases = false, Tolerance = 1e-4, Threads = 1)

let private cases: list<StateSet * MultipartiteState> =
    [ StateSet.Ppt 2, MultipartiteState(States.Tiles())
      StateSet.Ppt 2, MultipartiteState(States.Random(2, 3, 2, 1))
      StateSet.Extendible 2, MultipartiteState(States.Random(3, 3, 2, 1))
      StateSet.Extendible 3, MultipartiteState(States.Werner(3, -0.9))
      StateSet.PptParties [ 1; 1; 2 ], MultipartiteState.Shifts()
      PptMixtureSet 3, MultipartiteState.W() ]

[<Theory; InlineData 0; InlineData 1; InlineData 2; InlineData 3; InlineData 4; InlineData 5>]
let ``ADMM reaches the value of the interior-point method, and holds it at every step`` (case: int) =
    let set, state = cases[case]

    for measure in robustnesses do
        let truth, seen = Robustness.Compute(measure, state, set), ResizeArray()

        let options =
            SolverOptions(
                UseFirstOrder = true,
                UsePhases = false,
                Tolerance = 1e-4,
                Progress = System.Action<Interval>(seen.Add)
            )

        agree truth (Robustness.Compute(measure, state, set, options))
        Assert.True(seen.Count > 1)
        Assert.All(seen, holds 1e-8 truth.Lower)

[<Fact>]
let ``ADMM goes past the digits of single precision`` () =
    let set, state = cases[2]

    let fine =
        SolverOptions(UseFirstOrder = true, UsePhases = false, Tolerance = 1e-8, Threads = 1)

    agree (Robustness.Compute(Measure.White, state, set)) (Robustness.Compute(Measure.White, state, set, fine))

[<Fact>]
let ``ADMM's results have certificates`` () =
    for set, state in List.take 3 cases do
        let result = Robustness.Compute(Measure.Absolute, state, set, byAdmm)

        match Unextendibility.Proofs.Certificate.check (Unextendibility.Proofs.Certificate.ofResults [ result ]) with
        | Ok [ proved ] ->
            close 1e-7 result.Lower proved.Bounds.Lower
            Assert.InRange(proved.Bounds.Upper, result.Lower, result.Upper + 1e-7)
        | other -> Assert.Fail $"{other}"

[<Fact>]
let ``a level that no Schur complement fits is solved until it is stopped, and other questions refuse it`` () =
    use stop = new CancellationTokenSource()
    let state, set = turn 1 (States.Random(6, 6, 2, 1)), StateSet.Ppt 2

    let enough (bounds: Interval) =
        if bounds.Lower > 1.0 then
            stop.Cancel()

    let result =
        Robustness.Compute(Measure.White, state, set, SolverOptions(Cancellation = stop.Token, Progress = enough))

    Assert.Equal((SolveStatus.Interrupted, Verdict.Unextendible), (result.Status, result.Verdict))
    refuses "too large" (fun () -> NumericalRange.Compute(state.Matrix, [| 6; 6 |], set))
    refuses "too large" (fun () -> Unextendibility.Files.SdpaExport(Measure.White, MultipartiteState state, set))

let private measured (state: BipartiteState) (k: int) (quantity: Quantity) =
    MeasurementPlan([| StateSet.Ppt k |], [| quantity |], SolverOptions(Tolerance = 1e-4)).Run(state)[0]

[<Fact>]
let ``a level far past the limits is answered when a lower level meets a decomposition`` () =
    for measure, expected in List.zip robustnesses [ 0.055518494; 0.055518494; 0.156320692 ] do
        let found = measured (States.Tiles()) 1000 (Quantity.Of measure)
        Assert.Equal((SolveStatus.Solved, Verdict.Unextendible), (found.Status, found.Verdict))
        holds 1e-9 expected found[measure]

[<Fact>]
let ``the sandwich takes no lower bound from realignment or from a level that is not below`` () =
    let below (k: int) =
        SeparabilityPlan(
            SeparableSet.Separable,
            [| Measure.White |],
            SolverOptions(Tolerance = 1e-3),
            Below = StateSet.Ppt k,
            Budget = 0.3
        )
            .Run(Unextendibility.Files.LoadedParties(MultipartiteState(States.Tiles()), [||]))[0]

    Assert.Equal((0.0, 0.0, 2), ((below 1).Lower, (below 2).Lower, (below 3).K))

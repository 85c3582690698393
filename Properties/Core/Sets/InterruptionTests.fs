module Properties.InterruptionTests

open System
open System.Threading
open Properties.SetsSupport
open Unextendibility.Measures
open Unextendibility.Quantum
open Unextendibility.Sets
open Xunit

// On 3×3, the least k at which a solve gets a thread of its own.
let private ownThread =
    Seq.initInfinite ((+) 2)
    |> Seq.find (fun k -> not (Questions.IsQuick(StateSet.Extendible k, [| 3; 3 |])))

let private stopped (steps: int) (options: SolverOptions) (solve: SolverOptions -> RobustnessResult) =
    use stop = new CancellationTokenSource()
    let calls = ref 0

    let count _ =
        if Interlocked.Increment &calls.contents > steps then
            stop.Cancel()

    solve (
        SolverOptions(
            Cancellation = stop.Token,
            Progress = count,
            Tolerance = 1e-14,
            UseSubspaces = options.UseSubspaces
        )
    )

// Early witnesses of the subspace method break the blocks that are not active yet, so trusting their level is wrong.
[<Theory; InlineData true; InlineData false>]
let ``a solve that is stopped before it has met the blocks that bind proves nothing false`` (subspaces: bool) =
    for state, k in
        [ States.Werner(3, -1.0), 2
          turn 1 (States.Werner(4, -1.0)), 3
          turn 2 (States.Werner(3, -0.9)), 5
          States.Random(3, 3, 2, 1), ownThread ] do
        let truth = Robustness.Absolute(state, k)

        for steps in 0..5 do
            let result =
                stopped steps (SolverOptions(UseSubspaces = subspaces)) (fun o -> Robustness.Absolute(state, k, o))

            Assert.Equal(SolveStatus.Interrupted, result.Status)
            Assert.True(result.Lower <= truth.Upper && truth.Lower <= result.Upper, $"{result} after {steps}")

[<Fact>]
let ``PPT bounds hold wherever the solve is stopped`` () =
    for measure, expected in List.zip robustnesses [ 0.055518494; 0.055518494; 0.156320692 ] do
        for steps in [ 0; 2; 4; 6; 8 ] do
            let result =
                stopped steps (SolverOptions()) (fun o ->
                    Robustness.Compute(measure, States.Tiles(), StateSet.Ppt 2, o))

            Assert.Equal(SolveStatus.Interrupted, result.Status)
            holds 1e-9 expected result.Bounds

[<Fact>]
let ``with no time at all, the bounds are those that need no program`` () =
    let state = States.Isotropic(8, 0.9)
    let result = Robustness.Absolute(state, 3, SolverOptions(TimeLimit = TimeSpan.Zero))
    Assert.Equal((SolveStatus.Interrupted, Verdict.Unextendible), (result.Status, result.Verdict))
    holds 0.0 (ClosedForms.Isotropic(8, 0.9, 3)) result.Bounds
    close 1e-9 (ClosedForms.Isotropic(8, 0.9, 3)) result.Lower
    close 1e-12 (ClosedForms.Isotropic(8, 1.0, 3)) result.Upper
    // White noise can cost more than that bound.
    let white =
        Robustness.White(States.MaximallyEntangled 2, 50, SolverOptions(TimeLimit = TimeSpan.Zero))

    holds 1e-8 (Robustness.White(States.MaximallyEntangled 2, 50).Lower) white.Bounds

[<Fact>]
let ``the caller returns while the solver's thread is still busy, with what it had proved`` () =
    use stop = new CancellationTokenSource()
    use release = new ManualResetEventSlim()

    let block _ =
        stop.Cancel()
        Assert.True(release.Wait 30000, "It was waited for.")

    let result =
        Robustness.Absolute(
            States.Random(3, 3, 2, 1),
            ownThread,
            SolverOptions(Cancellation = stop.Token, Progress = block)
        )

    release.Set()
    Assert.Equal(SolveStatus.Interrupted, result.Status)
    holds 0.0 (Robustness.Absolute(States.Random(3, 3, 2, 1), ownThread).Lower) result.Bounds

[<Fact>]
let ``a fault on the solver's thread reaches the caller`` () =
    let options =
        SolverOptions(TimeLimit = TimeSpan.FromHours 1.0, Progress = (fun _ -> raise (FormatException())))

    Assert.Throws<FormatException>(fun () -> Robustness.Absolute(States.Tiles(), ownThread, options) |> ignore)
    |> ignore

    refuses "too large" (fun () -> Robustness.Absolute(States.Tiles(), 60, options))

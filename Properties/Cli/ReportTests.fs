/// What a report says beside its bounds: which state a verdict is about, what to do next, and what was kept.
module Properties.ReportTests

open System.IO
open System.Numerics
open System.Text.Json.Nodes
open System.Threading.Tasks
open Xunit

let private flag (node: JsonNode) = node["projected"].GetValue<bool>()

// The first has the eigenvalue −0.1. The second is a pure state to four decimals.
let private indefinite =
    "[[0.5000, 0, 0, 0.6000], [0, 0, 0, 0], [0, 0, 0, 0], [0.6000, 0, 0, 0.5000]]"

let private rounded =
    "[[0.3333, 0, 0, 0.4714], [0, 0, 0, 0], [0, 0, 0, 0], [0.4714, 0, 0, 0.6667]]"

[<Theory; InlineData true; InlineData false>]
let ``a verdict says that it is about the projected state, unless rounding explains the move`` (projected: bool) =
    use scratch = new Scratch()

    let file, proof =
        scratch.Write("rho.txt", (if projected then indefinite else rounded)), scratch["c.json"]

    let run (arguments: string list) = unext (arguments @ [ "--project" ])

    let says (text: string) (arguments: string list) =
        Assert.Equal(projected, (run arguments).Out.Contains text)

    for set in [ [ "-k"; "2" ]; [ "--copies"; "2,2" ] ] do
        says "unextendible (projected state)" ("measure" :: file :: set)
        says ",true" ("measure" :: file :: "--csv" :: set)
        Assert.Equal(projected, flag (run ("measure" :: file :: "--json" :: set)).Json.["results"].[0])

    says "entangled (projected state)" [ "separable"; file; "--certificate"; proof ]
    Assert.Equal(projected, flag (run [ "separable"; file; "--json" ]).Json)
    says "The projected state is entangled" [ "check"; proof; "--state"; file ]
    Assert.Equal(projected, flag (run [ "check"; proof; "--state"; file; "--json" ]).Json)

[<Fact>]
let ``in a stack, each verdict says whether its own state was projected`` () =
    use scratch = new Scratch()
    let file = scratch.Write("stack.txt", $"[{rounded}, {indefinite}]")

    let run (flags: string list) =
        unext ([ "measure"; file; "-k"; "2"; "--project" ] @ flags)

    Assert.Matches(@"\n0 +2 +unextendible +eta(.|\n)*\n1 +2 +unextendible \(projected state\)", (run []).Out)

    Assert.Equal<string>(
        [ "projected"; "false"; "true" ],
        [ for line in (run [ "--csv" ]).Out.Trim().Split '\n' -> Array.last (line.Split ',') ]
    )

[<Theory;
  InlineData("random:dA=12,dB=12,rank=144", false);
  InlineData("tiles", true);
  InlineData("isotropic:d=2,r=0.8", true)>]
let ``a longer time limit is advised only where it can raise the lower bound or close the bracket``
    (state: string)
    (advised: bool)
    =
    let notes = (unext [ "separable"; state; "--time-limit"; "0" ]).Error
    Assert.Equal((advised, not advised), (notes.Contains "--time-limit", notes.Contains "No further level"))

[<Fact>]
let ``a search that may take only a share of the time limit leaves the rest to the command`` () =
    let flags = Unextendibility.Cli.Commands.SolverFlags()
    let command = System.CommandLine.Command "solve"
    flags.Symbols |> Seq.cast |> Seq.iter command.Options.Add

    let terminal =
        Unextendibility.Cli.Output.Terminal(
            (fun () -> Stream.Null),
            TextWriter.Null,
            TextWriter.Null,
            false,
            System.Threading.CancellationToken.None
        )

    let options = flags.Read(command.Parse "--time-limit 4000", terminal, 0.25)
    use deadline = terminal.Deadline
    Assert.Equal(1000.0, options.TimeLimit.Value.TotalSeconds)
    Assert.Equal(deadline.Token, options.Cancellation)

[<Theory; InlineData "werner:d=3,s=0.1"; InlineData "isotropic:d=2,r=0.8">]
let ``the residual is how far the decomposition is from the noisy state`` (state: string) =
    let read (node: JsonNode) =
        let rows = node["real"].AsArray()

        Unextendibility.Proofs.Floats.matrix rows.Count (rows[0].AsArray().Count) (fun i j ->
            Complex(number node.["real"].[i].[j], number node.["imag"].[i].[j]))

    let json = (unext [ "separable"; state; "--json"; "--matrices" ]).Json

    let rho, terms =
        read (unext [ "show"; state; "--json" ]).Json, read json["decomposition"]

    let d = json.["dims"].[0].GetValue<int>()

    let miss (i: int) (j: int) (entry: Complex) =
        let amplitude (t: int) (row: int) =
            terms[t, 1 + row / d] * terms[t, 1 + d + row % d]

        let fitted =
            [ for t in 0 .. terms.RowCount - 1 -> terms[t, 0] * amplitude t i * Complex.Conjugate(amplitude t j) ]

        List.fold (-) (entry + Complex((if i = j then number json["noise"] / float (d * d) else 0.0), 0.0)) fitted

    close 1e-15 (rho.MapIndexed(miss).FrobeniusNorm()) (number json["residual"])

[<LinuxFact>]
let ``a sweep that cannot be saved is printed`` () =
    use scratch = new Scratch()
    // As on a full disk, the file opens and the write fails: the table is longer than a pipe holds, and nobody reads.
    let pipe = fifo scratch["sweep.csv"]

    let reader =
        Task.Run(fun () -> File.Open(pipe, FileMode.Open, FileAccess.Read, FileShare.ReadWrite).Dispose())

    let run =
        unext [ "sweep"; "isotropic:d=2,r=0.8..1"; "-k"; "2"; "--points"; "600"; "--out"; scratch[""] ]

    Assert.Contains("Cannot write", run.Error)
    Assert.Equal((2, 601, true), (run.Code, run.Out.Trim().Split('\n').Length, reader.Wait 1000))

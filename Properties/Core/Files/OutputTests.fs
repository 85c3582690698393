/// No output loses a file.
module Properties.OutputTests

open System
open System.Diagnostics
open System.IO
open System.Threading.Tasks
open Unextendibility.Files
open Unextendibility.Quantum
open Xunit

[<LinuxFact>]
let ``an output cannot reach the input or another output through a link`` () =
    use scratch = new Scratch()
    let input = scratch["data/state.npy"]
    StateFile.Write(input, States.Isotropic(2, 0.9).Matrix)
    let before = File.ReadAllBytes input
    File.CreateSymbolicLink(scratch["link.npy"], "data/state.npy") |> ignore
    Directory.CreateSymbolicLink(scratch["alias"], scratch["data"]) |> ignore

    for source, outputs in
        [ input, [ "--witness"; scratch["link.npy"] ]
          input, [ "--witness"; scratch["alias/state.npy"] ]
          scratch["link.npy"], [ "--witness"; input ]
          "bell", [ "--witness"; scratch["data/new.npy"]; "--extension"; scratch["alias/new.npy"] ] ] do
        unext ([ "measure"; source; "-k"; "2"; "--dims"; "2x2" ] @ outputs)
        |> refused "already the input or another output"

    Assert.Equal<byte>(before, File.ReadAllBytes input)

[<LinuxFact>]
let ``a replaced file keeps its permissions and the link to it`` () =
    use scratch = new Scratch()
    let path = scratch.Write("file", "old")
    File.CreateSymbolicLink(scratch["link"], path) |> ignore

    for mode in [ 0o600; 0o666 ] |> List.map enum<UnixFileMode> do
        File.SetUnixFileMode(path, mode)
        AtomicFile.WriteText(scratch["link"], $"{mode}")

        Assert.Equal(
            (mode, $"{mode}", path),
            (File.GetUnixFileMode path, File.ReadAllText path, FileInfo(scratch["link"]).LinkTarget)
        )

[<LinuxFact>]
let ``a loop of links is refused`` () =
    use scratch = new Scratch()
    File.CreateSymbolicLink(scratch["a"], "a") |> ignore
    refuses "loop" (fun () -> AtomicFile.WriteText(scratch["a"], ""))

[<LinuxFact>]
let ``a FIFO is written, not replaced`` () =
    use scratch = new Scratch()
    let pipe = fifo scratch["pipe"]
    let received = Task.Run(fun () -> File.ReadAllText pipe)
    Assert.Equal(0, (unext [ "export"; "bell"; "-k"; "2"; "--out"; pipe ]).Code)
    Assert.Equal(0L, FileInfo(pipe).Length)
    Assert.Equal((unext [ "export"; "bell"; "-k"; "2" ]).Out, received.Result)

[<LinuxFact>]
let ``an input that can be read only once is read once`` () =
    use scratch = new Scratch()
    let pipe = fifo scratch["pipe"]

    for command in [ [ "show"; pipe; "--dims"; "1x2" ]; [ "broadcast"; "-k"; "2"; "--delta"; "0.2"; "--state"; pipe ] ] do
        let writer =
            Task.Run(fun () ->
                using (File.Open(pipe, FileMode.Open, FileAccess.Write, FileShare.ReadWrite)) (fun stream ->
                    stream.Write "1 0"B))

        let run = Task.Run(fun () -> unext command)
        Assert.True(Task.WaitAll([| writer; run |], TimeSpan.FromMinutes 1.0))
        Assert.Equal(0, run.Result.Code)

[<Fact>]
let ``plots draw with the font that the program carries`` () =
    let font =
        ScottPlot.Fonts.GetTypeface(Unextendibility.Cli.Output.PlotFont.Name, false, false)

    Assert.True(font.ContainsGlyphs "η log₂ √ − k = 0.5")
    // The installed DejaVu Sans has thousands.
    Assert.InRange(font.GlyphCount, 100, 1000)

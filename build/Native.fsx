/// The native unext, which needs no .NET to run.
module Native

#load "Shell.fsx"

open System
open System.IO
open System.Runtime.InteropServices
open System.Text.Json.Nodes
open Shell

let private folder: string = Path.Combine(root, "artifacts", "native")

// The compiler works in Cli/obj, and skips a variant whose inputs have not changed.
let private publish (variant: string) (options: string list) : string =
    let output = Path.Combine(root, "Cli", "bin", "native", $"{variant}-published")
    dotnet ([ "publish"; "Cli"; "-c"; "Release"; $"-p:Native={variant}"; "-o"; output ] @ options)
    output

// After one large write, Linux may cache the file in huge pages.
let private install (source: string) : unit =
    let target = Path.Combine(folder, Path.GetFileName source)
    File.WriteAllBytes(target, File.ReadAllBytes source)

    if not (OperatingSystem.IsWindows()) then
        File.SetUnixFileMode(target, File.GetUnixFileMode source)

/// Fills artifacts/native. The options go to `dotnet publish`.
let build (options: string list) : unit =
    let baseline = publish "baseline" options

    let published =
        if RuntimeInformation.RuntimeIdentifier = "linux-x64" then
            publish "avx512" options
        else
            baseline

    if Directory.Exists folder then
        Directory.Delete(folder, true)

    Directory.CreateDirectory folder |> ignore

    for file in Directory.GetFiles published do
        if not (List.contains (Path.GetExtension file) [ ".pdb"; ".xml"; ".dbg" ]) then
            install file

/// The path of the command, built on first use. UNEXT_NATIVE names a folder that holds it already.
let unext: Lazy<string> =
    lazy
        match Environment.GetEnvironmentVariable "UNEXT_NATIVE" with
        | null
        | "" ->
            build []
            Path.Combine(folder, "unext")
        | built -> Path.Combine(Path.GetFullPath built, "unext")

let json (place: Place) (arguments: string list) : JsonNode =
    read place unext.Value (arguments @ [ "--json" ]) |> JsonNode.Parse

let builtFolder () : string = Path.GetDirectoryName unext.Value

/// Leaves unext-VERSION-PLATFORM.tar.gz among the packages, and gives its path. It unpacks to a folder of that name.
let archive () : string =
    let version = (read here unext.Value [ "--version" ]).Trim()
    let name = $"unext-{version}-{RuntimeInformation.RuntimeIdentifier}"
    let path = Path.Combine(Directory.CreateDirectory(feed).FullName, $"{name}.tar.gz")

    inScratch (fun scratch ->
        copy (builtFolder ()) (Path.Combine(scratch.Folder, name))
        read scratch "tar" [ "-czf"; path; name ] |> ignore)

    path

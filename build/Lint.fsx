/// The formatters and linters, on all code.
module Lint

#load "Shell.fsx"

open System.IO
open System.Text.Json.Nodes
open Shell

let private tracked (patterns: string list) : string list =
    (read here "git" ([ "ls-files"; "--cached"; "--others"; "--exclude-standard"; "--" ] @ patterns))
        .Split('\n', System.StringSplitOptions.RemoveEmptyEntries)
    |> Array.filter (fun file -> File.Exists(Path.Combine(root, file)))
    |> List.ofArray

let private fsharp () : string list = tracked [ "*.fs"; "*.fsx" ]

// FSharpLint's own defaults, less three rules. Our recursions are over short lists and bounded trees, a message with no
// holes must still be a FormattableString, and a local mutable set is the plain way to spot repeats.
let private fsharpLint (name: string) (targets: string list) : unit =
    let off =
        [ "ensureTailCallDiagnosticsInRecursiveFunctions"
          "interpolatedStringWithNoSubstitution"
          "noMutatorFunctions" ]

    let packages =
        (read here "dotnet" [ "nuget"; "locals"; "global-packages"; "--list" ]).Split(':', 2).[1].Trim()

    let version =
        JsonNode.Parse(File.ReadAllText(Path.Combine(root, ".config", "dotnet-tools.json"))).["tools"].["dotnet-fsharplint"].["version"]

    let defaults =
        Directory.GetFiles(
            Path.Combine(packages, "dotnet-fsharplint", string version),
            "fsharplint.json",
            SearchOption.AllDirectories
        )

    let rules =
        JsonNode.Parse(
            File.ReadAllText defaults[0],
            documentOptions = System.Text.Json.JsonDocumentOptions(AllowTrailingCommas = true)
        )

    for rule in off do
        rules.[rule].["enabled"] <- false

    let path =
        Path.Combine(Directory.CreateDirectory(Path.Combine(root, "artifacts")).FullName, $"fsharplint-{name}.json")

    File.WriteAllText(path, rules.ToJsonString())

    for target in targets do
        dotnet [ "fsharplint"; "lint"; "--lint-config"; path; target ]

let format () : unit =
    dotnet [ "tool"; "restore" ]
    dotnet ("csharpier" :: "format" :: tracked [ "*.cs" ])
    dotnet ("fantomas" :: fsharp ())
    run "black" ("--line-length=120" :: tracked [ "*.py" ])

// The build runs the .NET analyzers. Unused usings are left to it, since dotnet format cannot see into F# projects.
let private projects () : unit =
    dotnet [ "build" ]
    dotnet [ "format"; "style"; "--verify-no-changes"; "--exclude-diagnostics"; "IDE0005" ]
    fsharpLint "projects" [ "Unextendibility.sln" ]

// These read single files, and so can run beside a build.
let private files () : unit =
    dotnet ("csharpier" :: "check" :: tracked [ "*.cs" ])
    dotnet ("fantomas" :: "--check" :: fsharp ())
    fsharpLint "files" (tracked [ "*.fsx"; "examples/*.fs" ])
    run "npx" ([ "--yes"; "prettier@3.6.2"; "--check"; "--print-width=120" ] @ tracked [ "*.js" ])
    run "shellcheck" (tracked [ ".ci/run"; "*.sbatch" ])
    run "black" ("--check" :: "--line-length=120" :: tracked [ "*.py" ])
    run "pyflakes3" (tracked [ "*.py" ])
    runIn { here with Folder = Path.Combine(root, "python") } (pythonWith "mypy, numpy") [ "-m"; "mypy"; "--strict" ]

let check (parts: string list) : unit =
    dotnet [ "tool"; "restore" ]
    choose parts [ "files", files; "projects", projects ]

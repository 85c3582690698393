// dotnet fsi build.fsx TARGET
#load "build/Shell.fsx" "build/Lint.fsx" "build/Native.fsx" "build/Python.fsx"
#load "build/Interop.fsx" "build/Processes.fsx" "build/Manual.fsx" "build/Binaries.fsx" "build/Platforms.fsx"
#load "build/Packages.fsx" "build/Emulated.fsx"
#load "build/MutateChecker.fsx" "build/MutateBounds.fsx"

open Shell

let targets: list<string * string * (string list -> unit)> =
    [ "build", "Compile everything, with warnings as errors.", fun _ -> dotnet [ "build" ]
      "test", "Run the properties and the paper's claims.", fun _ -> dotnet [ "test" ]
      "lint", "Check formatting and style in every language. Name files or projects for that half.", Lint.check
      "format", "Format the C#, F# and Python code.", fun _ -> Lint.format ()
      "native", "Build artifacts/native/unext, which runs without .NET. It needs a C compiler.", Native.build
      "python",
      "Test a wheel around the native command in a new environment. Name another wheel, or git, to install that.",
      Python.check
      "interop",
      "Check against CSDP, NumPy, Octave, quantum-circuit, real signals and Slurm, which needs root.",
      fun _ ->
          Interop.all ()
          Processes.all ()
      "mutate",
      "Plant faults, and expect the tests to fail. Name bounds or checker, and then numbers, for only those.",
      function
      | [] ->
          MutateChecker.run []
          MutateBounds.run ()
      | [ "bounds" ] -> MutateBounds.run ()
      | "checker" :: numbers -> MutateChecker.run numbers
      | _ -> failwith "Name bounds, or checker with any numbers of faults."
      "bench",
      "Time us beside CSDP and SDPA. Name parts to run only those, or against=PATH for another unext.",
      fun parts -> dotnet ([ "run"; "-c"; "Release"; "--project"; "Benchmarks"; "--"; Native.unext.Value ] @ parts)
      "pack",
      "Fill artifacts/packages for this platform. Or name all, nuget, native, or platforms such as win-x64.",
      Packages.pack
      "platforms",
      "Run the wheels of Windows, ARM64 and old x86-64 under emulators. Name quick for CI's part.",
      Emulated.check
      "examples",
      "Pack, then use the packages from an empty folder, and run the examples and the README.",
      fun _ -> Packages.examples () ]

match List.ofArray fsi.CommandLineArgs[1..] with
| name :: rest when targets |> List.exists (fun (target, _, _) -> target = name) ->
    try
        let _, _, run = targets |> List.find (fun (target, _, _) -> target = name)
        run rest
    with Failure message ->
        eprintfn $"{name} failed: {message}"
        exit 1
| _ ->
    eprintfn "Run it as: dotnet fsi build.fsx TARGET"

    for name, description, _ in targets do
        eprintfn $"  %-9s{name} {description}"

    exit 2

/// One bound of a certificate in JSON. Each version only adds fields and sets to the one before.
module internal Unextendibility.Proofs.BoundJson

open Unextendibility.Files
open Unextendibility.Proofs.MatrixJson

// A state of 256 rows has at most so many parties.
let private mostParties = 8

// A diagram has at most as many rows as its party has dimensions.
let private mostDiagramRows = Limits.stateRows

let private writeBlock (block: Block) : string =
    fields
        [ match block.Diagrams with
          | [ [ 1 ]; diagram ] -> "diagram", integers diagram
          | all -> "diagrams", row (List.map integers all)
          if block.Rows <> Array.init block.Factor.Rows id then
              "rows", integers block.Rows
          "factor", write block.Factor ]

let private writeVectors (vectors: Vectors) : string =
    fields
        [ "sides", row (List.map integers vectors.Sides)
          "summands", lines [ for factors in vectors.Summands -> lines (List.map write factors) ] ]

/// The first version that can hold the bound.
let version (proof: BoundProof) : int =
    let isKnownSet =
        List.contains proof.Set StateSet.first
        && (proof.Set <> StateSet.ppt || (proof.Parties.Length = 2 && proof.Parties.Head.Copies = 1))

    let hasVectors = not (proof.Extension.Vectors @ proof.Noise.Vectors).IsEmpty

    if
        isKnownSet
        && not hasVectors
        && proof.Corner.IsNone
        && proof.Witness |> Option.forall _.Realigned.IsNone
    then
        2
    else
        3

let private unlessEmpty (name: string) (items: string list) : list<string * string> =
    [ if not items.IsEmpty then
          name, lines items ]

let writeWitness (square: Matrix -> string) (witness: Witness) : list<string * string> =
    [ "witness", square witness.W
      yield! unlessEmpty "multipliers" (List.map writeBlock witness.OnSet)
      yield! unlessEmpty "noise-multipliers" (List.map writeBlock witness.OnNoise)

      for test in Option.toList witness.Realigned do
          "realignment",
          fields [ "filters", lines (List.map write test.Filters); "contraction", write test.Contraction ] ]

let write (proof: BoundProof) : string =
    fields
        [ "measure", quote proof.Model.Name
          "set", quote proof.Set.Name
          "dims", integers (List.map _.Dim proof.Parties)
          match proof.Parties with
          | [ a; b ] when a.Copies = 1 -> "k", b.Copies.ToString()
          | parties -> "copies", integers (List.map _.Copies parties)
          "bosonic", (if proof.Set.IsBosonic then "true" else "false")
          "lower", number proof.Lower
          "upper", number proof.Upper
          "radius", number proof.Radius
          "state", writeSquare proof.Rho
          yield! unlessEmpty "frame" (List.map write proof.Frame)
          for corner in Option.toList proof.Corner do
              "corner", fields [ "isometries", lines (List.map write corner.Isometries); "k", corner.Level.ToString() ]
          for witness in Option.toList proof.Witness do
              yield! writeWitness (if proof.Corner.IsSome then write else writeSquare) witness
          "extension", lines (List.map writeBlock proof.Extension.Blocks)
          yield! unlessEmpty "products" (List.map write proof.Extension.Products)
          yield! unlessEmpty "vectors" (List.map writeVectors proof.Extension.Vectors)
          yield! unlessEmpty "noise-vectors" (List.map writeVectors proof.Noise.Vectors)
          "noise", lines (List.map writeBlock proof.Noise.Blocks)
          yield! unlessEmpty "noise-products" (List.map write proof.Noise.Products) ]

let named (names: list<string * 'T>) (at: JsonField) : 'T =
    names
    |> List.tryFind (fst >> (=) at.Scalar)
    |> Option.map snd
    |> Option.defaultWith (fun () -> raise (at.Expected("one of " + String.concat ", " (List.map fst names))))

let private optional (at: JsonField) (name: string) (most: int) (read: JsonField -> 'T) : 'T list =
    if at.Has name then [ for item in at[name].Items most -> read item ] else []

let private readBlock (at: JsonField) : Block =
    let factor = MatrixJson.read at["factor"]

    { Diagrams =
        if at.Has "diagram" then
            [ [ 1 ]; readIntegers mostDiagramRows at["diagram"] ]
        else
            [ for diagram in at["diagrams"].Items(2 * mostParties) -> readIntegers mostDiagramRows diagram ]
      Rows =
        if at.Has "rows" then
            Array.ofList (readIntegers Limits.splitRows at["rows"])
        else
            Array.init factor.Rows id
      Factor = factor }

let private readVectors (at: JsonField) : Vectors =
    at.Only("sides", "summands")

    { Sides = [ for side in at["sides"].Items mostParties -> readIntegers mostParties side ]
      Summands =
        [ for summand in at["summands"].Items Limits.stateRows ->
              [ for f in summand.Items mostParties -> MatrixJson.read f ] ] }

let private readRealignment (at: JsonField) : Realignment =
    at.Only("filters", "contraction")

    { Filters = optional at "filters" 2 MatrixJson.read
      Contraction = MatrixJson.read at["contraction"] }

let private readCorner (at: JsonField) : Corner =
    at.Only("isometries", "k")

    { Isometries = [ for item in at["isometries"].Items 2 -> MatrixJson.read item ]
      Level = at["k"].Integer }

/// A block of version 2 or later, with no other fields.
let readStrictBlock (at: JsonField) : Block =
    at.Only((if at.Has "diagram" then "diagram" else "diagrams"), "rows", "factor")
    readBlock at

let readWitness (square: JsonField -> Matrix) (block: JsonField -> Block) (at: JsonField) : Witness =
    { W = square at["witness"]
      OnSet = optional at "multipliers" Limits.splitRows block
      OnNoise = optional at "noise-multipliers" Limits.splitRows block
      Realigned = if at.Has "realignment" then Some(readRealignment at["realignment"]) else None }

let readParties (at: JsonField) : Party list =
    if at.Has "copies" then
        let dims, copies =
            readIntegers mostParties at["dims"], readIntegers mostParties at["copies"]

        if dims.Length <> copies.Length then
            raise (at["copies"].Expected "a number for each of the dims")

        List.map2 (fun d k -> { Dim = d; Copies = k }) dims copies
    else
        let struct (dimA, dimB) = at["dims"].Pair
        Party.pair dimA dimB at["k"].Integer

// Once the fields have been vetted for the version. What version 1 lacks is absent, and so empty.
let private readVetted
    (set: StateSet)
    (square: JsonField -> Matrix)
    (block: JsonField -> Block)
    (at: JsonField)
    : BoundProof =
    let factors (blocks: string) (products: string) (vectors: string) =
        { Blocks = [ for item in at[blocks].Items Limits.splitRows -> block item ]
          Products = optional at products mostParties MatrixJson.read
          Vectors = optional at vectors Limits.stateRows readVectors }

    { Rho = square at["state"]
      Radius = readNumber at["radius"]
      Parties = readParties at
      Set = set
      Model = named [ for model in NoiseModel.all -> model.Name, model ] at["measure"]
      Lower = readNumber at["lower"]
      Upper = readNumber at["upper"]
      Frame = optional at "frame" mostParties MatrixJson.read
      Corner = if at.Has "corner" then Some(readCorner at["corner"]) else None
      Witness = if at.Has "witness" then Some(readWitness square block at) else None
      Extension = factors "extension" "products" "vectors"
      Noise = factors "noise" "noise-products" "noise-vectors" }

let private common: string list =
    [ "measure"
      "dims"
      "bosonic"
      "lower"
      "upper"
      "radius"
      "state"
      "witness"
      "extension"
      "noise" ]

let readVersion1 (at: JsonField) : BoundProof =
    at.Only(Array.ofList ("k" :: common))

    let block (field: JsonField) =
        field.Only("diagram", "factor")
        readBlock field

    readVetted (if at["bosonic"].Flag then StateSet.bosonic else StateSet.extendible) MatrixJson.read block at

/// From version 2 on. Each sparse matrix is first announced by its number of entries, since a short file could name many large ones.
let readLater (version: int) (sets: StateSet list) (announce: int -> unit) (at: JsonField) : BoundProof =
    at.Only
        [| yield! common
           if at.Has "copies" then "copies" else "k"
           yield! [ "set"; "frame"; "products"; "noise-products" ]
           if at.Has "witness" then
               yield! [ "multipliers"; "noise-multipliers" ]
           if version > 2 then
               yield! [ "vectors"; "noise-vectors" ]
           if version > 2 && at.Has "witness" then
               yield! [ "realignment"; "corner" ] |]

    let set = named [ for set in sets -> set.Name, set ] at["set"]

    if at["bosonic"].Flag <> set.IsBosonic then
        raise (at["bosonic"].Expected $"""{if set.IsBosonic then "true" else "false"} for the set {set.Name}""")

    let square (field: JsonField) =
        if field.Has "entries" then
            let rows = readParties at |> List.fold (fun n party -> n * bigint party.Dim) 1I

            if rows < 1I || rows > bigint Limits.stateRows then
                raise (at["dims"].Expected $"dimensions whose product is from 1 to {Limits.stateRows}")

            announce (int (rows * rows))
            readSparse (int rows) field
        else
            MatrixJson.read field

    readVetted set square readStrictBlock at

/// A one-line fault for every condition of the exact checker, and every term of its bounds.
module MutateCheckerFaults

/// For each file of Proofs.FSharp/Checker: an expression that occurs once in it, and what the fault puts in its place.
let ofBounds: list<string * list<string * string>> =
    [ "Checker.fs",
      [ "Matrix.isHermitian rows rho", "rho.Rows = rows"
        "Matrix.isHermitian rows rho", "Matrix.isHermitian rho.Rows rho"
        "Matrix.trace rho = 1Q", "true"
        "Positivity.isSemidefinite rho", "true"
        "parties.Length < 2", "false"
        "party.Dim < 1", "false"
        "party.Copies < 1", "false"
        "proof.Radius < 0Q", "false"
        "shapes <> [ for party in parties -> party.Dim, party.Dim ]", "false"
        "not proof.Model.IsBasisFree", "false"
        "snd (Rational.sqrt (pown 2Q (parties.Length - 2)))", "1Q"
        "proof.Model.Price proof.Parties * repair proof.Parties * distance", "repair proof.Parties * distance"
        "proof.Model.Price proof.Parties * repair proof.Parties * distance",
        "proof.Model.Price proof.Parties * distance"
        "growth * (1Q + epsilon)", "1Q + epsilon"
        "growth * growth - 1Q", "growth - 1Q"
        "Matrix.adjoint (Matrix.product left x)", "x"
        "Matrix.isHermitian (Party.rows parties) witness.W", "true"
        "noise.IsLevel (Matrix.scale -1Q witness.W) -model.OnNoise witness.OnNoise", "true"
        "set.IsLevel w model.OnSet witness.OnSet", "true"
        "set.SchmidtNumber", "Some 1"
        "Matrix.norm x * subject.Error", "0Q"
        "Matrix.norm x * subject.Error", "subject.Error"
        "[ for m in corner.Isometries -> m.Rows ] = List.map _.Dim proof.Parties", "corner.Isometries.Length = 2"
        "m.Columns <= m.Rows", "true"
        "whole.SetCone.SchmidtNumber.IsSome", "true"
        "fst >> (=) proof.Model", "fun (model: NoiseModel, _) -> model.Name = proof.Model.Name"
        "Rational.ofInt (Party.rows proof.Witnessed)", "1Q"
        "excess / subject.Share", "excess"
        "least (Matrix.shift -model.OnSet w)", "least w"
        "before * m.Columns", "before * m.Rows"
        "model.OnSet - model.OnNoise", "1Q"
        "drift proof proof.Radius", "0Q"
        "Matrix.add subject.Turned noise", "subject.Turned"
        "repair proof.Parties * (Matrix.norm (Matrix.shift -t miss) + proof.Radius + subject.Error)",
        "Matrix.norm (Matrix.shift -t miss) + proof.Radius + subject.Error"
        "repair proof.Parties * (Matrix.norm (Matrix.shift -t miss) + proof.Radius + subject.Error)",
        "repair proof.Parties * (proof.Radius + subject.Error)"
        "repair proof.Parties * (Matrix.norm (Matrix.shift -t miss) + proof.Radius + subject.Error)",
        "repair proof.Parties * (Matrix.norm (Matrix.shift -t miss) + subject.Error)"
        "repair proof.Parties * (Matrix.norm (Matrix.shift -t miss) + proof.Radius + subject.Error)",
        "repair proof.Parties * (Matrix.norm (Matrix.shift -t miss) + proof.Radius)"
        "lacking 0Q", "100Q"
        "Matrix.trace noise", "0Q"
        "proof.Model.Price proof.Parties * max 0Q s", "max 0Q s"
        "proof.Model.Price proof.Parties * max 0Q s", "proof.Model.Price proof.Parties * s"
        "subject.NoiseCone.Member proof.Noise", "subject.SetCone.Member proof.Noise"
        "proof.Lower > max 0Q low", "false"
        "proof.Upper < high", "false" ]
      "DataChecker.fs",
      [ "Matrix.subtract rest (Matrix.scale y premise.Observable)", "rest"
        "y >= 0Q", "true"
        "y * premise.Low", "y * defaultArg premise.High premise.Low"
        "premise.High |> Option.map ((*) y)", "Some(y * defaultArg premise.High premise.Low)"
        "Some proof.Floor", "Some 1Q"
        "value - proof.Model.OnSet", "value"
        "proof.Model.OnSet - proof.Model.OnNoise", "1Q"
        "Matrix.shift -proof.Floor (remainder proof)", "remainder proof"
        "Matrix.isHermitian rows premise.Observable", "premise.Observable.Rows = rows"
        "Matrix.isHermitian rows premise.Observable", "Matrix.isHermitian premise.Observable.Rows premise.Observable"
        "Checker.isFeasible proof.Parties proof.Model cone (proof.Model.Cone proof.Parties cone) proof.Witness", "true"
        "not (isAboveFloor proof)", "false"
        "proof.Lower <= reached", "true" ]
      "../Certificates/Certificate.fs",
      [ ("List.indexed certificate.Data", "List.indexed (List.truncate 2 certificate.Data)") ]
      "Cone.fs",
      [ "if bosonic then 1 else party.Dim", "party.Dim"
        "if bosonic then 1 else party.Dim", "if bosonic then 1 else min 2 party.Dim"
        "level * Space.norm space g", "level"
        "List.contains block.Diagrams all", "true"
        "Block.fits (Space.size (space block.Diagrams)) block", "true"
        "multipliers.IsEmpty", "true"
        "Array.ofList all", "[| List.head all |]"
        "Array.ofList all", "[| List.head all; List.last all |]"
        "Array.ofList all", "Array.ofList (List.filter (List.forall (List.length >> (>) 4)) all)"
        "c.Label = z.Diagrams", "true"
        "Block.fits c.Size z", "true"
        "Array.ofList conditions", "[| List.head conditions |]"
        "Array.ofList conditions", "[| List.last conditions |]"
        "meetsAll factors.Blocks", "true"
        "factors.Vectors.IsEmpty", "true"
        "cone.IsLevel w level (List.filter (owns cone) multipliers)",
        "obj.ReferenceEquals(cone, cones.Head) || cone.IsLevel w level (List.filter (owns cone) multipliers)"
        "cone.IsLevel w level (List.filter (owns cone) multipliers)",
        "obj.ReferenceEquals(cone, List.last cones) || cone.IsLevel w level (List.filter (owns cone) multipliers)"
        "if c = 0 then factors else noFactors", "factors"
        "if c = 0 then factors else noFactors", "noFactors" ]
      "Vectors.fs",
      [ "[ for f in factors -> f.Rows, f.Columns ] = wanted", "[ for f in factors -> f.Rows ] = List.map fst wanted"
        "[ for f in factors -> f.Rows, f.Columns ] = wanted", "[ for f in factors -> f.Columns ] = List.map snd wanted"
        "List.sort order = [ 0 .. parties.Length - 1 ]", "order.Length = parties.Length"
        "List.forall (fits first.Columns) vectors.Summands", "fits first.Columns vectors.Summands.Head"
        "List.fold extend [| 0 |] order", "Array.init joint.Rows id" ]
      "Realignment.fs",
      [ "[ for f in test.Filters -> f.Rows, f.Columns ] = [ a.Dim, a.Dim; b.Dim, b.Dim ]", "true"
        "Matrix.isHermitian (a.Dim * b.Dim) test.Contraction", "true"
        "isContraction a.Dim b.Dim test.Contraction", "true"
        "Rational.ofInt r", "Rational.ofInt 1"
        "Matrix.kronecker onA (Matrix.identity b.Dim)", "Matrix.kronecker (Matrix.adjoint onA) (Matrix.identity b.Dim)"
        "Matrix.kronecker (Matrix.identity a.Dim) onB", "Matrix.kronecker (Matrix.identity a.Dim) (Matrix.adjoint onB)" ]
      "SeparableCone.fs",
      [ "factors.Blocks.IsEmpty", "true"
        "List.forall isAllowed factors.Vectors", "true"
        "List.forall isAllowed factors.Vectors", "List.forall isAllowed (List.truncate 2 factors.Vectors)"
        "(fun _ -> false)", "(fun _ -> true)"
        "vectors.Summands.Length = 1", "true"
        "vectors.Sides.Length >= 2", "true"
        "not (List.contains [] vectors.Sides)", "true"
        "within (pptMixture parties) isProductAcrossCut parties", "within (Cone.ppt parties) isProductAcrossCut parties"
        "vectors.Sides = [ [ 0 ]; [ 1 ] ]", "true"
        "vectors.Summands.Length <= r", "vectors.Summands.Length <= r + 1"
        "Rational.ofInt r / scale", "Rational.ofInt (r - 1) / scale" ]
      "StateSet.fs",
      [ "a.Copies = 1", "true"
        "Cone.extendible false >> Some", "Cone.extendible true >> Some"
        "Cone.extendible true >> Some", "Cone.extendible false >> Some"
        "Cone.ppt >> Some", "Cone.extendible true >> Some"
        "ofPair SeparableCone.pair", "ofPair Cone.ppt"
        "SeparableCone.fully >> Some", "Cone.ppt >> Some"
        "party.Copies = 1", "true"
        "parties.Length = 2", "true" ]
      "NoiseModel.fs",
      [ "(fun _ set -> set)", "(fun parties _ -> Cone.extendible false [ for p in parties -> { p with Copies = 1 } ])"
        "{ party with Copies = 1 }", "party"
        "multipliers.IsEmpty", "true"
        "Matrix.trace w <= level * traceOfIdentity parties", "true"
        "factors = Cone.noFactors", "true" ]
      "Space.fs",
      [ "block.Rows.Length = block.Factor.Rows", "true"
        "0 <= g", "true"
        "g < size", "g <= size"
        "pown block.Factor.Denominator 2", "block.Factor.Denominator"
        "irrep.Norms[g] * x / Rational.ofInt k", "x / Rational.ofInt k"
        "irrep.Norms[g] * x / Rational.ofInt k", "irrep.Norms[g] * x / Rational.ofInt (k + 1)" ]
      "Transpose.fs",
      [ "Sparse.row 0 v = Map [ 0, 1Q ]", "true"
        "List.forall intertwines (Representation.generating d)", "true"
        "Array.map snd whole.Rows", "Array.map (fun _ -> 0) whole.Rows" ]
      "Representation.fs",
      [ "List.distinct all = all", "true"
        "all |> List.sumBy (fun diagram -> dimension d diagram * copies diagram) = pown (bigint d) k", "true"
        "bigint irrep.Norms.Length = dimension d diagram", "true"
        "irrep.Norms |> Array.forall (fun norm -> norm > 0Q)", "true"
        "List.forall isAdjoint pairs", "true"
        "List.forall isHighest pairs", "true"
        "List.allPairs (generating d) pairs", "[]" ]
      "Positivity.fs",
      [ "a[0] |> Array.forall _.IsZero", "a[0].[0].IsZero"
        "pivot.Re.Sign > 0", "pivot.Re.Sign <> 0"
        "3I * bigint size * bigint size", "0I"
        "top[i].Conjugate * top[j]", "top[i] * top[j]"
        "seq { 0 .. size - 1 }", "seq { 0 .. size - 2 }" ]
      "Matrix.fs",
      [ "snd (Rational.sqrt (inner a a))", "fst (Rational.sqrt (inner a a))"
        "x.Conjugate * y", "x * y"
        "u * v.Conjugate", "u * v"
        "largest * largest * bigint (2 * f.Columns) < (1I <<< 127)", "true" ] ]

/// The same for what only a statement rests on.
let ofStatements: list<string * list<string * string>> =
    [ "KnownMembers.fs",
      [ "List.forall isProduct [ 0 .. g.Columns - 1 ]", "true"
        "ExactState.ofFactor s.DimA s.DimB g = s", "true"
        "family s.DimA x = s", "true"
        "ExactQuantity.isPpt s", "true"
        "rankA * rankB <= 6", "rankA * rankB <= 9"
        "ExactQuantity.rank s <= max rankA rankB", "ExactQuantity.rank s <= max rankA rankB + 1"
        "ExactQuantity.purity s * Rational.ofInt (s.Rho.Rows - 1) <= 1Q", "true"
        "ExactState.tensor onA onB = s", "true"
        "r <= (copies + d - 1Q) / (copies * d)", "r <= (copies + d) / (copies * d)"
        "swap >= (1Q - d) / copies", "swap >= -d / copies"
        "k = 2 && s.DimA = 2 && s.DimB = 2", "s.DimA = 2 && s.DimB = 2"
        "16Q * Spectrum.determinant s.Rho", "17Q * Spectrum.determinant s.Rho"
        "Rational.ofInt (k - 1)", "Rational.ofInt (k - 2)"
        "Positivity.isSemidefinite (List.fold subtract s.Rho decays)", "true"
        "ExactQuantity.isDiagonal s || isProductOfParties dims s", "true"
        "ExactState.regroup dims [ party ] (List.except [ party ] parties) s", "ExactState.regroup dims [ party ] [] s" ]
      "../Certificates/Certifier.fs",
      [ "List.map _.Dim proof.Parties = dims", "true"; "Proposal.separableSetOf set", "proof.Set" ]
      "ExactQuantity.fs",
      [ "isDiagonal s && isDiagonal t", "isDiagonal s"
        "isDiagonal s && isDiagonal t", "isDiagonal t"
        "low < 1Q / 2Q && 1Q / 2Q < high", "false"
        "Bound.min first last", "first" ]
      "ExactState.fs", [ ("at t (b, c) (b', c')", "at t (b', c) (b, c')") ]
      "ExactOperator.fs",
      [ "x.Radius + y.Radius", "x.Radius"
        "(high - low) * Matrix.norm x.Centre", "0Q"
        "max -low high * x.Radius", "high * x.Radius"
        "x.Radius * Matrix.norm y.Centre", "0Q"
        "y.Radius * Matrix.norm x.Centre", "0Q"
        "x.Radius * y.Radius", "0Q"
        "Matrix.inner rest rest <= x.Radius * x.Radius", "Matrix.inner rest rest >= 0Q"
        "root (Rational.ofInt x.Centre.Rows) * x.Radius", "x.Radius"
        "List.map (widened x.Radius)", "id"
        "widened x.Radius (Bound.sqrt square)", "Bound.sqrt square"
        "x.Radius = 0Q", "true"
        "x.Radius + root (root (Rational.ofInt guess.Rows * Matrix.inner miss miss))",
        "x.Radius + root (root (Matrix.inner miss miss))"
        "x.Radius + root (root (Rational.ofInt guess.Rows * Matrix.inner miss miss))",
        "root (root (Rational.ofInt guess.Rows * Matrix.inner miss miss))"
        "Positivity.isSemidefinite guess", "true" ]
      "ExactChannel.fs", [ ("k.Rows = d && k.Columns = d", "k.Columns = d") ]
      "Bound.fs",
      [ "low > 0Q || high < 0Q", "low <> 0Q && high <> 0Q"
        "low >= 0Q", "high >= 0Q"
        "below = above", "true" ] ]

/// Each loop stops after its first two steps, or skips some later ones.
let ofLoops: list<string * list<string * string>> =
    [ "Checker.fs",
      [ "party.Copies < 1", "party.Copies < 1 && List.contains party (List.truncate 2 parties)"
        "List.fold step (rho, 1, 1Q) frame", "List.fold step (rho, 1, 1Q) (List.truncate 2 frame)" ]
      "Cone.fs",
      [ "Array.ofList conditions", "Array.ofList (List.truncate 2 conditions)"
        "Array.ofList conditions", "Array.ofList (List.truncate 4 conditions)"
        "Array.ofList conditions", "[| List.head conditions; List.last conditions |]"
        "Array.ofList conditions",
        "Array.ofList (List.truncate (conditions.Length / 2) conditions @ [ List.last conditions ])"
        "blocks |> Seq.collect Block.terms", "List.truncate 2 blocks |> Seq.collect Block.terms"
        "List.forall isAllowed factors.Blocks", "List.forall isAllowed (List.truncate 2 factors.Blocks)"
        "List.forall (conditionOf >> Option.isSome) multipliers",
        "List.forall (conditionOf >> Option.isSome) (List.truncate 2 multipliers)" ]
      "Space.fs", [ ("g < size", "g < size || not (Array.contains g (Array.truncate 2 block.Rows))") ]
      "Transpose.fs",
      [ ("List.forall intertwines (Representation.generating d)",
         "List.forall intertwines (List.truncate 3 (Representation.generating d))") ]
      "Representation.fs",
      [ "List.forall isAdjoint pairs", "pairs |> List.forall (fun (b, c) -> max b c > 2 || isAdjoint (b, c))"
        "List.forall isHighest pairs", "pairs |> List.forall (fun (b, c) -> max b c > 1 || isHighest (b, c))"
        "List.allPairs (generating d) pairs", "List.allPairs (List.truncate 3 (generating d)) pairs" ]
      "Positivity.fs",
      [ "components matrix.Rows (Matrix.terms matrix)",
        "Array.truncate 2 (components matrix.Rows (Matrix.terms matrix))"
        "a.Length = 0", "a.Length = 0 || a.Length <= matrix.Rows - 3"
        "seq { 0 .. size - 1 }", "seq { 0 .. min 2 (size - 1) }" ]
      "Matrix.fs", [ ("parts |> Seq.concat |> Seq.map abs", "Seq.truncate 2 parts |> Seq.concat |> Seq.map abs") ]
      "KnownMembers.fs",
      [ ("List.forall isProduct [ 0 .. g.Columns - 1 ]", "List.forall isProduct [ 0 .. min 1 (g.Columns - 1) ]") ]
      "ExactQuantity.fs", [ ("(fun (i, j, _, _) -> i = j)", "(fun (i, j, _, _) -> i = j || min i j > 1)") ]
      "ExactChannel.fs",
      [ ("k.Rows = d && k.Columns = d", "k.Rows = d || not (List.contains k (List.truncate 2 kraus))") ]
      "../Certificates/Certificate.fs",
      [ ("certificate.Bounds |> List.indexed", "List.truncate 2 certificate.Bounds |> List.indexed") ]
      "../Certificates/Coverage.fs",
      [ "List.exists (covers state) targets",
        "List.exists (covers state) targets || List.findIndex (LanguagePrimitives.PhysicalEquality state) states > 1"
        "List.mapi (widened states) bounds", "List.mapi (widened states) (List.truncate 2 bounds)" ] ]

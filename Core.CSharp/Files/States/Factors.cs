using static Unextendibility.Files.Sizes;

namespace Unextendibility.Files;

/// <summary>The subsystems of a file's states, from what the file and the user say.</summary>
/// <param name="Dims">The slowest index first.</param>
/// <param name="Stored">For each row of the state, the file's row. Null if they are the same.</param>
/// <param name="IsGuess">Whether neither says, so that two equal factors were taken.</param>
internal sealed record Factors(int[] Dims, int[]? Stored, bool IsGuess = false)
{
    public static Factors Of(Layout layout, ReadOptions options, List<string> notes)
    {
        int n = layout.Rows;
        int[]? asked = Asked(options);
        var stated = layout.Array.Dims.Select(dims => Complete(dims, n)).OfType<StatedDims>().ToList();
        var usable = stated.FindAll(dims => dims.Factors is { } factors && Product(factors) == n);
        if (layout.Array.Doubt is { } doubt && (asked is null ? usable.Count == 0 : Product(asked) != n))
            throw new BadInputException(doubt);
        if (asked is not null && Product(asked) != n)
            throw new BadInputException(
                Invariant($"--dims {Show(asked)} needs {Product(asked)} rows, but the state has {n}. Correct --dims.")
            );

        // With a single system, the order in which the tool lists subsystems does not matter.
        if (asked is [1, _] or [_])
            return new(asked, null);

        var mirrored = stated.Find(dims => dims.FastFirst is not null);
        if (stated.Except(usable).FirstOrDefault() is { } unusable && (asked is null || unusable == mirrored))
        {
            throw new BadInputException(
                unusable.Factors is null
                    ? $"The dimensions in {unusable.Source} are not one list of positive integers, such as [2, 3]. Correct them, or give --dims."
                    : Invariant(
                        $"The file gives the dimensions {Show(unusable.Factors)} in {unusable.Source}, but the state has {n} rows. Correct them, or give --dims."
                    )
            );
        }

        if (mirrored is not null)
            return Mirror(mirrored, asked, notes);
        if (asked is not null)
        {
            if (
                stated.Find(dims =>
                    dims.Factors is { } factors && !Groups(factors, asked) && !Groups(asked, factors)
                ) is
                { Factors: { } other } said
            )
            {
                BadInputException.ThrowIf(
                    said.IsBinding,
                    $"The file gives the dimensions {Show(other)} in {said.Source}, which --dims {Show(asked)} contradicts. Leave --dims out, and choose the cut with --side-b."
                );
                notes.Add($"The file says {Show(other)}; using --dims {Show(asked)}.");
            }

            return new(asked, null);
        }

        if (usable.Count == 0)
            return EvenSplit(n, notes);
        var finest = usable.MaxBy(dims => dims.Factors!.Length)!;
        return usable.Find(dims => !Groups(finest.Factors!, dims.Factors!)) is { } rival
            ? throw new BadInputException(
                $"The file gives the dimensions {Show(finest.Factors!)} in {finest.Source}, but {Show(rival.Factors!)} in {rival.Source}. Choose with --dims."
            )
            : new(finest.Factors!, null);
    }

    public static string Show(IEnumerable<int> dims) => string.Join('x', dims);

    public static int[]? Asked(ReadOptions options)
    {
        int[]? pair = options.Dims is var (a, b) ? [a, b] : null,
            asked = options.Factors is { } factors ? [.. factors] : pair;
        if (pair is not null && !pair.SequenceEqual(asked!))
            throw new BadInputException("ReadOptions.Dims and ReadOptions.Factors differ. Set one of them.");
        return asked is not null && (asked.Length == 0 || asked.Min() < 1)
            ? throw new BadInputException($"Dimensions must be at least 1, but they are {Show(asked)}.")
            : asked;
    }

    // Adds d_B where only d_A is given. Null for [n] or [n, n], which give the matrix's size and not a split.
    private static StatedDims? Complete(StatedDims dims, int n) =>
        dims.Factors switch
        {
            [var whole] when whole == n => null,
            [var rows, var columns] when n > 1 && (rows, columns) == (n, n) => null,
            [var first] when dims.IsFirstOnly && n % first == 0 => dims with { Factors = [first, n / first] },
            _ => dims,
        };

    /// <summary>Whether each coarse factor is the product of a run of fine ones.</summary>
    public static bool Groups(int[] fine, int[] coarse)
    {
        static IEnumerable<double> Ends(int[] dims) =>
            Enumerable.Range(1, dims.Length).Select(count => Product(dims[..count]));
        return !Ends(coarse).Except(Ends(fine).Append(1)).Any();
    }

    private static Factors Mirror(StatedDims stated, int[]? asked, List<string> notes)
    {
        int[] listed = stated.Factors!;
        string order = $"In {stated.FastFirst} the first subsystem of {Show(listed)} is the fast index.";
        if (asked is null || Groups(listed, asked))
        {
            notes.Add($"{order} The rows and columns were reordered, so that it is factor 1.");
            return new(
                asked ?? listed,
                [.. Enumerable.Range(0, (int)Product(listed)).Select(row => NumberArray.Reversed(row, listed))]
            );
        }

        BadInputException.ThrowIf(
            !Groups([.. listed.Reverse()], asked),
            $"The file gives the dimensions {Show(listed)}, which --dims {Show(asked)} contradicts. Leave --dims out, and choose the cut with --side-b."
        );
        notes.Add($"{order} --dims {Show(asked)} lists them backwards, so the file's last subsystem is factor 1.");
        return new(asked, null);
    }

    private static Factors EvenSplit(int n, List<string> notes)
    {
        int root = (int)Math.Round(Math.Sqrt(n));
        if (root * root != n)
        {
            string[] splits = [.. Enumerable.Range(2, n - 2).Where(d => n % d == 0).Select(d => $"--dims {d}x{n / d}")];
            throw new BadInputException(
                splits.Length == 0
                    ? $"The array has {n} rows, a prime number, so it is no state of two systems. Check for a missing row, or whether it holds measured values instead."
                    : $"The file does not say how its {n} rows split into A and B. Give {string.Join(" or ", splits)}; B is the side that is copied."
            );
        }

        notes.Add($"No dimensions given; taking the square split {root}x{root}.");
        return new([root, root], null, IsGuess: true);
    }
}

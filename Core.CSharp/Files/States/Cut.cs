using Unextendibility.Quantum;

namespace Unextendibility.Files;

/// <summary>Which factors form A and which B, counted from 0. The others are traced out.</summary>
internal sealed record Cut(int[] Dims, int[] A, int[] B)
{
    public int DimA { get; } = (int)Sizes.Product(A.Select(factor => Dims[factor]));

    public int DimB { get; } = (int)Sizes.Product(B.Select(factor => Dims[factor]));

    public int[] Traced => [.. Enumerable.Range(0, Dims.Length).Except(Kept)];

    /// <summary>Null for two factors that are A and B as they stand.</summary>
    public string? Note =>
        Dims.Length == 2 && IsAsStored
            ? null
            : $"Of {Factors.Show(Dims)}, A is {Name(A)} and B, the side that is copied, is {Name(B)}."
                + (Traced.Length > 0 ? $" Traced out: {Name(Traced)}." : "");

    /// <summary>Such as "1,3|2". Null for two factors.</summary>
    public string? Label => Dims.Length > 2 ? $"{Numbers(A)}|{Numbers(B)}" : null;

    private int[] Kept => [.. A, .. B];

    private bool IsAsStored { get; } = A.Concat(B).SequenceEqual(Enumerable.Range(0, Dims.Length));

    public static Cut Of(int[] dims, ReadOptions options)
    {
        int[]? Side(IReadOnlyList<int>? side, string flag) =>
            side is null ? null
            : side.Count == 0
            || side.Any(factor => factor < 1 || factor > dims.Length)
            || side.Distinct().Count() < side.Count
                ? throw new BadInputException(
                    $"{flag} takes different factors from 1 to {dims.Length} of {Factors.Show(dims)}, but it is \"{string.Join(',', side)}\". Give all the factors with --dims."
                )
            : [.. side.Select(factor => factor - 1)];
        var all = Enumerable.Range(0, dims.Length);
        int[]? a = Side(options.SideA, "--side-a");
        int[] b = Side(options.SideB, "--side-b") ?? [.. all.Except(a ?? []).TakeLast(1)];
        a ??= [.. all.Except(b)];
        if (a.Intersect(b).ToArray() is [_, ..] both)
            throw new BadInputException($"--side-a and --side-b both have {Name(both)}. Put each factor on one side.");
        return a.Length == 0 || b.Length == 0
            ? throw new BadInputException(
                $"No factor of {Factors.Show(dims)} is left for {(a.Length == 0 ? 'A' : 'B')}. Each side needs one."
            )
            : new(dims, a, b);
    }

    /// <summary>The marginal on A⊗B.</summary>
    public ComplexMatrix Reduce(ComplexMatrix whole) => IsAsStored ? whole : Operators.PartialTrace(whole, Dims, Kept);

    /// <summary>The adjoint of <see cref="Reduce"/>: an operator on A⊗B as one on all the factors.</summary>
    public ComplexMatrix Lift(ComplexMatrix part) => IsAsStored ? part : Operators.Embed(part, Dims, Kept);

    private static string Numbers(int[] factors) => string.Join(',', factors.Select(factor => factor + 1));

    private static string Name(int[] factors) => $"factor{(factors.Length > 1 ? "s" : "")} {Numbers(factors)}";
}

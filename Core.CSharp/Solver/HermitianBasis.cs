namespace Unextendibility.Solver;

/// <summary>
/// An orthonormal basis B_s = c|i⟩⟨j| + c̄|j⟩⟨i| of the Hermitian, or real symmetric, matrices. Each index has a class,
/// and entry (i, j) is 0 unless i and j have the same one. That entry's place i·size + j is its slot.
/// </summary>
internal sealed class HermitianBasis
{
    private readonly int[] first;

    public HermitianBasis(int size, bool complex, int[]? classes = null)
    {
        (Size, IsComplex, Classes) = (size, complex, classes ?? new int[size]);
        first = new int[size * size];
        var elements = new List<Element>();
        double half = Math.Sqrt(0.5);
        for (int i = 0; i < size; i++)
        {
            for (int j = i; j < size; j++)
            {
                if (Classes[i] != Classes[j])
                    continue;
                first[i * size + j] = elements.Count;
                elements.Add(new(i * size + j, j * size + i, i == j ? 0.5 : half));
                if (complex && i != j)
                    elements.Add(new(i * size + j, j * size + i, new Complex(0, half)));
            }
        }

        Elements = [.. elements];
    }

    public int Size { get; }

    public bool IsComplex { get; }

    public int[] Classes { get; }

    public Element[] Elements { get; }

    public int Count => Elements.Length;

    /// <summary>The slots on and above the diagonal that the basis reaches, ascending.</summary>
    public IEnumerable<int> Slots => Elements.Where(e => e.Coefficient.Imaginary == 0).Select(e => e.Slot);

    /// <summary>How many elements a basis would have, given the sizes of its classes.</summary>
    public static double CountFor(IEnumerable<double> sizes, bool complex) =>
        sizes.Sum(size => complex ? size * size : size * (size + 1) / 2);

    /// <summary>The index s for the real part of one of <see cref="Slots"/>. Its imaginary part has s + 1.</summary>
    public int IndexOf(int slot) => first[slot];

    public Complex[] ToSlots(ReadOnlySpan<double> y)
    {
        var slots = new Complex[Size * Size];
        Expand(y, slots);
        return slots;
    }

    public double[] Coordinates(ReadOnlySpan<Complex> slots)
    {
        double[] y = new double[Count];
        AddCoordinates(slots, 1, y);
        return y;
    }

    /// <summary>The coordinates of scale·I.</summary>
    public double[] Identity(double scale) => SetIdentity(scale, new double[Count]);

    /// <summary>The same, in place.</summary>
    public double[] SetIdentity(double scale, double[] y)
    {
        Array.Clear(y);
        for (int i = 0; i < Size; i++)
            y[first[i * Size + i]] = scale;
        return y;
    }

    /// <summary>slots ← Σ y_s B_s.</summary>
    public void Expand(ReadOnlySpan<double> y, Span<Complex> slots)
    {
        slots.Clear();
        for (int s = 0; s < Elements.Length; s++)
        {
            var (slot, mirror, c) = Elements[s];
            slots[slot] += c * y[s];
            slots[mirror] += Complex.Conjugate(c) * y[s];
        }
    }

    /// <summary>y_s += scale·tr(B_s X).</summary>
    public void AddCoordinates(ReadOnlySpan<Complex> slots, double scale, Span<double> y)
    {
        for (int s = 0; s < Elements.Length; s++)
        {
            var (slot, mirror, c) = Elements[s];
            y[s] += scale * (c * slots[mirror] + Complex.Conjugate(c) * slots[slot]).Real;
        }
    }

    internal readonly record struct Element(int Slot, int Mirror, Complex Coefficient);
}

using ActorPortfolio.Numerics;

namespace ActorPortfolio.Solvers.Interior;

/// <summary>
/// The equations of an interior step: H·Δz + A'Δy = g, and A·Δz − Δy / weight = r for each kink. A kink is folded into
/// the curvature. One that is nearly tight would swamp that, so most of its weight stays an equation of its own.
/// </summary>
internal sealed class NewtonSystem(int size, int kinks)
{
    private const double MostFolded = 1e3;

    private readonly CholeskyFactor factor = new(size);
    private readonly CholeskyFactor tightFactor = new();
    private readonly double[] columns = new double[size * kinks];
    private readonly double[] folded = new double[kinks];
    private readonly double[] scaled = new double[kinks];
    private readonly List<int> tight = [];

    // Each tight kink's row of A, times L⁻¹.
    private double[] whitened = [];
    private double[] entries = [];

    public long Work { get; private set; }

    public void SetRow(int kink, ReadOnlySpan<double> gradient)
    {
        for (var variable = 0; variable < size; variable++)
        {
            columns[(variable * kinks) + kink] = gradient[variable];
        }
    }

    /// <summary>One variable's coefficient in every kink.</summary>
    public ReadOnlySpan<double> Column(int variable) => columns.AsSpan(variable * kinks, kinks);

    /// <param name="curvature">H, row by row.</param>
    /// <param name="weights">One for each kink.</param>
    public void Factorise(ReadOnlySpan<double> curvature, ReadOnlySpan<double> weights)
    {
        tight.Clear();
        for (var kink = 0; kink < kinks; kink++)
        {
            var isTight = weights[kink] > 2 * MostFolded;
            folded[kink] = isTight ? MostFolded : weights[kink];
            if (isTight)
            {
                tight.Add(kink);
            }
        }

        factor.Clear();
        var row = Buffers.Clear(ref entries, size);
        for (var variable = 0; variable < size; variable++)
        {
            Turns.Offer();
            Vectors.Multiply(scaled, folded, Column(variable));
            for (var other = 0; other <= variable; other++)
            {
                row[other] = curvature[(variable * size) + other] + Vectors.Dot(scaled, Column(other));
            }

            factor.Append(row);
        }

        FactoriseTight(weights);
        var unknowns = (long)size + tight.Count;
        Work += (unknowns * unknowns * unknowns / 6) + ((size + 40L) * (size + 40) * (kinks + 16) / 2);
    }

    /// <param name="step">g on entry, and Δz on return.</param>
    /// <param name="misses">r.</param>
    /// <param name="dualStep">Δy.</param>
    public void Solve(Span<double> step, ReadOnlySpan<double> misses, Span<double> dualStep)
    {
        Vectors.Multiply(scaled, folded, misses);
        for (var variable = 0; variable < size; variable++)
        {
            step[variable] += Vectors.Dot(scaled, Column(variable));
        }

        factor.SolveLower(step);
        var ofTight = Buffers.Clear(ref entries, tight.Count);
        for (var place = 0; place < tight.Count; place++)
        {
            ofTight[place] = Vectors.Dot(Whitened(place), step) - misses[tight[place]];
        }

        tightFactor.Solve(ofTight);
        for (var place = 0; place < tight.Count; place++)
        {
            Vectors.AddScaled(step, -ofTight[place], Whitened(place));
        }

        factor.SolveUpper(step);
        dualStep.Clear();
        Vectors.AddScaled(dualStep, -1, misses);
        for (var variable = 0; variable < size; variable++)
        {
            Vectors.AddScaled(dualStep, step[variable], Column(variable));
        }

        Vectors.Multiply(dualStep, dualStep, folded);
        for (var place = 0; place < tight.Count; place++)
        {
            dualStep[tight[place]] += ofTight[place];
        }
    }

    private Span<double> Whitened(int place) => whitened.AsSpan(place * size, size);

    private void FactoriseTight(ReadOnlySpan<double> weights)
    {
        tightFactor.Clear();
        Buffers.Clear(ref whitened, tight.Count * size);
        var row = Buffers.Clear(ref entries, tight.Count);
        for (var place = 0; place < tight.Count; place++)
        {
            Turns.Offer();
            var vector = Whitened(place);
            for (var variable = 0; variable < size; variable++)
            {
                vector[variable] = Column(variable)[tight[place]];
            }

            factor.SolveLower(vector);
            for (var other = 0; other <= place; other++)
            {
                row[other] = Vectors.Dot(vector, Whitened(other));
            }

            row[place] += 1 / (weights[tight[place]] - MostFolded);
            tightFactor.Append(row);
        }
    }
}

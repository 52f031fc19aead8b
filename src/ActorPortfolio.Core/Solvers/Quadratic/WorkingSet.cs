using System.Runtime.CompilerServices;
using ActorPortfolio.Modeling;
using ActorPortfolio.Modeling.Objectives;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Solvers.Quadratic;

/// <summary>
/// The few assets that a solve has looked at, with dense copies of their part of the model. They are its variables,
/// numbered in order of arrival. Rows are numbered as in the model.
/// </summary>
internal sealed class WorkingSet
{
    private readonly MomentObjective objective;
    private double[] covariance = [];
    private double[] slopes = [];
    private double[] coefficients = [];
    private int[] assets = [];
    private double[] weights = [];
    private double[] floors = [];
    private double[] caps = [];
    private double[] kinks = [];
    private bool[] isBuying = [];
    private double[] means = [];
    private double[] gradient = [];

    public WorkingSet(Model model, MomentObjective objective)
    {
        Model = model;
        RowCount = model.Rows.Length;
        this.objective = objective;
        Grow(Math.Min(32, model.Count));
    }

    public Model Model { get; }

    public int Count { get; private set; }

    public int Capacity => assets.Length;

    public int RowCount { get; }

    public ReadOnlySpan<int> Assets => assets.AsSpan(0, Count);

    public Span<double> Weights => weights.AsSpan(0, Count);

    public ReadOnlySpan<double> Floors => floors.AsSpan(0, Count);

    public ReadOnlySpan<double> Caps => caps.AsSpan(0, Count);

    /// <summary>The weight above which more of an asset counts as bought: what is held now, or 0.</summary>
    public ReadOnlySpan<double> Kinks => kinks.AsSpan(0, Count);

    /// <summary>Whether a free variable moves on the segment above its kink.</summary>
    public ReadOnlySpan<bool> IsBuying => isBuying.AsSpan(0, Count);

    public ReadOnlySpan<double> Means => means.AsSpan(0, Count);

    /// <summary>Σx, as of the last <see cref="UpdateGradient"/>.</summary>
    public ReadOnlySpan<double> Gradient => gradient.AsSpan(0, Count);

    public ReadOnlySpan<double> Covariances(int variable) => covariance.AsSpan(variable * Capacity, Count);

    /// <summary>A row's slopes below the kinks.</summary>
    public ReadOnlySpan<double> Slopes(int row) => slopes.AsSpan(row * Capacity, Count);

    /// <summary>A row's slopes on the segment that each free variable moves on.</summary>
    public ReadOnlySpan<double> Coefficients(int row) => coefficients.AsSpan(row * Capacity, Count);

    public void Clear() => Count = 0;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Variable added)
    {
        if (Count == Capacity)
        {
            Grow(Math.Min(Capacity * 3 / 2, Model.Count));
        }

        var variable = Count++;
        var stride = Capacity;
        var asset = added.Asset;
        assets[variable] = asset;
        weights[variable] = added.Weight;
        floors[variable] = added.Floor;
        caps[variable] = Model.Bounds.Caps[asset];
        kinks[variable] = Model.Held[asset];
        isBuying[variable] = false;
        means[variable] = objective.Means[asset];

        var own = covariance.AsSpan(variable * stride, Count);
        objective.Covariance.Gather(asset, Assets, own);
        for (var other = 0; other < own.Length; other++)
        {
            covariance[(other * stride) + variable] = own[other];
        }

        for (var row = 0; row < RowCount; row++)
        {
            var slope = Model.Rows[row].Slopes[asset];
            slopes[(row * stride) + variable] = slope;
            coefficients[(row * stride) + variable] = slope;
        }
    }

    /// <summary>Says on which side of its kink a variable is about to move.</summary>
    public void ChooseSegment(int variable, bool buying)
    {
        isBuying[variable] = buying;
        for (var row = 0; row < RowCount; row++)
        {
            var cell = (row * Capacity) + variable;
            coefficients[cell] = buying ? slopes[cell] + Model.Rows[row].PurchaseSlope : slopes[cell];
        }
    }

    /// <summary>Whether a weight is on its floor, its cap or its kink.</summary>
    public bool IsAtBreakpoint(int variable)
    {
        var weight = weights[variable];
        return weight <= floors[variable] || weight >= caps[variable] || weight == kinks[variable];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void UpdateGradient()
    {
        var sum = gradient.AsSpan(0, Count);
        sum.Clear();
        for (var variable = 0; variable < Count; variable++)
        {
            if (weights[variable] != 0)
            {
                Vectors.AddScaled(sum, weights[variable], Covariances(variable));
            }
        }
    }

    public double Total(int row) =>
        Model.Rows[row].IsKinked ? Model.Total(Model.Rows[row], Assets, Weights) : Vectors.Dot(Slopes(row), Weights);

    private void Grow(int capacity)
    {
        covariance = Widened(covariance, Count, capacity, capacity);
        slopes = Widened(slopes, RowCount, RowCount, capacity);
        coefficients = Widened(coefficients, RowCount, RowCount, capacity);
        Array.Resize(ref assets, capacity);
        Array.Resize(ref weights, capacity);
        Array.Resize(ref floors, capacity);
        Array.Resize(ref caps, capacity);
        Array.Resize(ref kinks, capacity);
        Array.Resize(ref isBuying, capacity);
        Array.Resize(ref means, capacity);
        Array.Resize(ref gradient, capacity);
    }

    private double[] Widened(double[] matrix, int usedRows, int rows, int stride)
    {
        var wider = new double[rows * stride];
        for (var row = 0; row < usedRows; row++)
        {
            matrix.AsSpan(row * Capacity, Count).CopyTo(wider.AsSpan(row * stride));
        }

        return wider;
    }
}

using System.Runtime.CompilerServices;
using ActorPortfolio.Modeling;
using ActorPortfolio.Modeling.Objectives;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Solvers.Quadratic;

/// <summary>A stretch of an asset's weights with no breakpoint inside.</summary>
/// <param name="From">Its lower end.</param>
/// <param name="To">Its upper end.</param>
/// <param name="IsBuying">Whether it lies above the present holding.</param>
/// <param name="IsShort">Whether it lies below zero.</param>
internal readonly record struct Segment(double From, double To, bool IsBuying, bool IsShort);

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
    private Segment[] segments = [];
    private double[] means = [];
    private double[] gains = [];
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

    /// <summary>The segment that each free variable moves on.</summary>
    public ReadOnlySpan<Segment> Segments => segments.AsSpan(0, Count);

    public ReadOnlySpan<double> Means => means.AsSpan(0, Count);

    /// <summary>The means on those segments, after the penalty on trades.</summary>
    public ReadOnlySpan<double> Gains => gains.AsSpan(0, Count);

    /// <summary>Σx, as of the last <see cref="UpdateGradient"/>.</summary>
    public ReadOnlySpan<double> Gradient => gradient.AsSpan(0, Count);

    public ReadOnlySpan<double> Covariances(int variable) => covariance.AsSpan(variable * Capacity, Count);

    /// <summary>A row's slopes, without purchases and shorts.</summary>
    public ReadOnlySpan<double> Slopes(int row) => slopes.AsSpan(row * Capacity, Count);

    /// <summary>A row's slopes on the segment that each free variable moves on.</summary>
    public ReadOnlySpan<double> Coefficients(int row) => coefficients.AsSpan(row * Capacity, Count);

    public void Clear() => Count = 0;

    /// <summary>Replaces the variables.</summary>
    public void Load(ReadOnlySpan<Variable> variables)
    {
        Clear();
        Reserve(variables.Length);
        foreach (var variable in variables)
        {
            AddWithoutCovariances(variable);
        }

        for (var variable = 0; variable < Count; variable++)
        {
            objective.Covariance.Gather(assets[variable], Assets, covariance.AsSpan(variable * Capacity, Count));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Variable added)
    {
        Reserve(Count + 1);
        var variable = AddWithoutCovariances(added);
        var stride = Capacity;
        var own = covariance.AsSpan(variable * stride, Count);
        objective.Covariance.Gather(added.Asset, Assets, own);
        for (var other = 0; other < own.Length; other++)
        {
            covariance[(other * stride) + variable] = own[other];
        }
    }

    /// <summary>Says which way a variable is about to move, and so between which breakpoints.</summary>
    public void ChooseSegment(int variable, bool upwards)
    {
        var weight = weights[variable];
        var held = kinks[variable];
        var isBuying = upwards ? weight >= held : weight > held;
        var isShort = upwards ? weight < 0 : weight <= 0;
        var from = Math.Max(isBuying ? held : double.NegativeInfinity, isShort ? double.NegativeInfinity : 0);
        var to = Math.Min(isBuying ? double.PositiveInfinity : held, isShort ? 0 : double.PositiveInfinity);
        from = Math.Max(from, floors[variable]);
        to = Math.Min(to, caps[variable]);
        segments[variable] = new Segment(from, to, isBuying, isShort);
        gains[variable] = means[variable] - (isBuying ? objective.Penalty?.PerTurnover ?? 0 : 0);
        for (var index = 0; index < RowCount; index++)
        {
            var row = Model.Rows[index];
            var cell = (index * Capacity) + variable;
            coefficients[cell] = slopes[cell] + (isBuying ? row.PurchaseSlope : 0) - (isShort ? row.ShortSlope : 0);
        }
    }

    /// <summary>Whether a weight is on its floor, its cap or a kink.</summary>
    public bool IsAtBreakpoint(int variable)
    {
        var weight = weights[variable];
        var isOnKink = Model.HasKinks && (weight == kinks[variable] || weight == 0);
        return weight <= floors[variable] || weight >= caps[variable] || isOnKink;
    }

    /// <summary>E.</summary>
    public double Gain() => Vectors.Dot(Means, Weights) + objective.GainBesideMeans(Assets, Weights);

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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int AddWithoutCovariances(Variable added)
    {
        var variable = Count++;
        var asset = added.Asset;
        assets[variable] = asset;
        weights[variable] = added.Weight;
        floors[variable] = added.Floor;
        caps[variable] = added.Cap;
        kinks[variable] = Model.Held[asset];
        segments[variable] = new Segment(added.Floor, added.Cap, IsBuying: false, IsShort: false);
        means[variable] = objective.Means[asset];
        gains[variable] = means[variable];
        for (var row = 0; row < RowCount; row++)
        {
            var slope = Model.Rows[row].Slopes[asset];
            slopes[(row * Capacity) + variable] = slope;
            coefficients[(row * Capacity) + variable] = slope;
        }

        return variable;
    }

    private void Reserve(int count)
    {
        if (count > Capacity)
        {
            Grow(Math.Min(Math.Max(count, Capacity * 3 / 2), Model.Count));
        }
    }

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
        Array.Resize(ref segments, capacity);
        Array.Resize(ref gains, capacity);
        Array.Resize(ref means, capacity);
        Array.Resize(ref gradient, capacity);
    }

    private double[] Widened(double[] matrix, int usedRows, int rows, int stride)
    {
        var wider = GC.AllocateUninitializedArray<double>(rows * stride);
        for (var row = 0; row < usedRows; row++)
        {
            matrix.AsSpan(row * Capacity, Count).CopyTo(wider.AsSpan(row * stride));
        }

        return wider;
    }
}

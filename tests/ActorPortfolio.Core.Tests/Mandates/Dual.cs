using System.Runtime.Intrinsics;

namespace ActorPortfolio.Core.Tests.Mandates;

/// <summary>
/// A number with its slopes in up to eight variables, so that a plain formula also gives a subgradient.
/// </summary>
internal readonly record struct Dual(double Value, Vector512<double> Slopes)
{
    public static implicit operator Dual(double value) => new(value, Vector512<double>.Zero);

    public static Dual operator +(Dual a, Dual b) => new(a.Value + b.Value, a.Slopes + b.Slopes);

    public static Dual operator -(Dual a, Dual b) => new(a.Value - b.Value, a.Slopes - b.Slopes);

    public static Dual operator -(Dual a) => new(-a.Value, -a.Slopes);

    public static Dual operator *(Dual a, Dual b) =>
        new(a.Value * b.Value, (a.Slopes * b.Value) + (b.Slopes * a.Value));

    public static Dual Max(Dual a, Dual b) => a.Value >= b.Value ? a : b;

    public static Dual Abs(Dual a) => Max(a, -a);

    public static Dual Sqrt(Dual a) =>
        a.Value > 0 ? new Dual(Math.Sqrt(a.Value), a.Slopes / (2 * Math.Sqrt(a.Value))) : 0;

    /// <summary>Near and below zero it goes on along its tangent, which keeps it concave.</summary>
    public static Dual Log(Dual a)
    {
        var at = Math.Max(a.Value, 1e-9);
        return new Dual(Math.Log(at) + ((a.Value - at) / at), a.Slopes / at);
    }

    public static Dual Sum(int count, Func<int, Dual> term)
    {
        Dual sum = 0;
        for (var index = 0; index < count; index++)
        {
            sum += term(index);
        }

        return sum;
    }
}

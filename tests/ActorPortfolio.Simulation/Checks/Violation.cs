using System.Diagnostics.CodeAnalysis;

namespace ActorPortfolio.Simulation;

/// <summary>The cluster has broken a promise.</summary>
[SuppressMessage("Naming", "CA1710", Justification = "It reads as a sentence where it is thrown.")]
internal sealed class Violation(string message) : Exception(message)
{
    public static void Unless([DoesNotReturnIf(false)] bool holds, string message)
    {
        if (!holds)
        {
            throw new Violation(message);
        }
    }
}

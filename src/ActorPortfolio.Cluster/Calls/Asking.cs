using Akka.Actor;

namespace ActorPortfolio.Cluster.Calls;

internal static class Asking
{
    private static readonly TimeSpan LocalPatience = TimeSpan.FromSeconds(30);

    /// <summary>Asks an actor, and turns silence into an <see cref="UnavailableException"/> that names who was silent.</summary>
    public static async Task<T> AskAsync<T>(this ICanTell actor, object message, CancellationToken cancellation, TimeSpan? patience = null, string who = "The coordinator")
    {
        try
        {
            return await actor.Ask<T>(message, patience ?? LocalPatience, cancellation).ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        }
        catch (AskTimeoutException error)
        {
            throw new UnavailableException($"{who} has not answered for {(patience ?? LocalPatience).TotalSeconds:0} s; it may have stopped, or be cut off.", error);
        }
    }
}

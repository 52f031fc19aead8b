using System.Runtime.ExceptionServices;

namespace ActorPortfolio.Numerics;

/// <summary>
/// A <see cref="Lazy{T}"/> for work that takes <see cref="Turns"/>. Threads that wait for the value offer their turn,
/// and a computation that was cancelled or ran out of memory is begun again by the next one that asks.
/// </summary>
internal sealed class Once<T>(Func<T> compute)
{
    private readonly Lock gate = new();
    private volatile Func<T>? pending = compute;
    private T? value;
    private ExceptionDispatchInfo? refusal;

    public T Value => Get(instead: null);

    /// <param name="instead">Computes the value if it is still unknown, in place of the first function.</param>
    public T Get(Func<T>? instead)
    {
        if (pending is not null)
        {
            Compute(instead);
        }

        refusal?.Throw();
        return value!;
    }

    private void Compute(Func<T>? instead)
    {
        Turns.Enter(gate);
        try
        {
            if (pending is { } work)
            {
                value = (instead ?? work)();
                pending = null;
            }
        }
        catch (InputException error) when (error.InnerException is not OutOfMemoryException)
        {
            refusal = ExceptionDispatchInfo.Capture(error);
            pending = null;
        }
        finally
        {
            gate.Exit();
        }
    }
}

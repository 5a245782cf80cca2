namespace NativeCore.Sampling;

/// <summary>State that each worker makes on first use and keeps from stage to stage.</summary>
internal sealed class PerWorker<T>(int workers, Func<T> create)
    where T : class
{
    private readonly T?[] items = new T?[workers];

    public T this[int worker] => items[worker] ??= create();

    /// <summary>Disposes of the states that need it.</summary>
    public void Release()
    {
        foreach (T? item in items) (item as IDisposable)?.Dispose();
        Array.Clear(items);
    }
}

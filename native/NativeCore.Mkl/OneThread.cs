namespace NativeCore.Mkl;

/// <summary>Keeps MKL on the calling thread for a scope, then gives the host its own setting back.</summary>
internal readonly ref struct OneThread()
{
    private readonly int previous = Imports.SetLocalThreads(1);

    public void Dispose() => _ = Imports.SetLocalThreads(previous);
}

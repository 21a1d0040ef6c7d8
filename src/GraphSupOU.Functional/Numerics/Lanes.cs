using System.Runtime.Intrinsics;

namespace GraphSupOU.Functional;

/// <summary>The vector operations of the kernels, so that one source serves every register width.</summary>
internal unsafe interface ILanes<TVector>
    where TVector : struct
{
    static abstract int Width { get; }

    /// <summary>The height of the kernel's tile: three vectors a row must fit the register file with four to spare.</summary>
    static abstract int TileRows { get; }

    static abstract TVector Load(double* source);

    static abstract TVector Broadcast(double value);

    static abstract TVector MultiplyAdd(TVector a, TVector b, TVector addend);

    static abstract void Store(TVector value, double* target);
}

internal readonly unsafe struct Lanes512 : ILanes<Vector512<double>>
{
    public static int Width => 8;
    public static int TileRows => 8;

    public static Vector512<double> Load(double* source) => Vector512.Load(source);

    public static Vector512<double> Broadcast(double value) => Vector512.Create(value);

    public static Vector512<double> MultiplyAdd(Vector512<double> a, Vector512<double> b, Vector512<double> addend) =>
        Vector512.MultiplyAddEstimate(a, b, addend);

    public static void Store(Vector512<double> value, double* target) => value.Store(target);
}

internal readonly unsafe struct Lanes256 : ILanes<Vector256<double>>
{
    public static int Width => 4;
    public static int TileRows => 4;

    public static Vector256<double> Load(double* source) => Vector256.Load(source);

    public static Vector256<double> Broadcast(double value) => Vector256.Create(value);

    public static Vector256<double> MultiplyAdd(Vector256<double> a, Vector256<double> b, Vector256<double> addend) =>
        Vector256.MultiplyAddEstimate(a, b, addend);

    public static void Store(Vector256<double> value, double* target) => value.Store(target);
}

/// <summary>The portable form: NEON on Arm, SSE2 on old x86, and plain arithmetic anywhere else.</summary>
internal readonly unsafe struct Lanes128 : ILanes<Vector128<double>>
{
    public static int Width => 2;
    public static int TileRows => 4;

    public static Vector128<double> Load(double* source) => Vector128.Load(source);

    public static Vector128<double> Broadcast(double value) => Vector128.Create(value);

    public static Vector128<double> MultiplyAdd(Vector128<double> a, Vector128<double> b, Vector128<double> addend) =>
        Vector128.MultiplyAddEstimate(a, b, addend);

    public static void Store(Vector128<double> value, double* target) => value.Store(target);
}

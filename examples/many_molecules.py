"""The same work on worker processes, on a Dask cluster, and on a Dask frame."""

import dask.dataframe as dd
import pandas as pd
from distributed import Client, LocalCluster

import l16chem


def main() -> None:
    frame = pd.DataFrame({"smiles": l16chem.series_members("alkan-1-ols", 1, 20) * 60})
    print("processes:", l16chem.predict_many(frame["smiles"], jobs=2)["log_l16"].count())

    cluster = LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    )
    with cluster, Client(cluster):
        result = l16chem.predict_many(frame["smiles"], scheduler=cluster.scheduler_address)
        print("cluster:", result["log_l16"].count())

        lazy = dd.from_pandas(frame, npartitions=4)
        meta = l16chem.annotate_frame(frame.head(0))
        lazy.map_partitions(l16chem.annotate_frame, meta=meta).to_parquet("annotated.parquet")
        print("frame:", pd.read_parquet("annotated.parquet")["log_l16"].count())


if __name__ == "__main__":  # workers import this file, and must not run it again
    main()

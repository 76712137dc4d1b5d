"""Read and check a made-up register of 31,000 dams in SNISB's form: ``python benchmarks/register.py``.

It reports the CPU time, imports included, until the batch says how many dams can be run. No dam is run.
"""

import random
import sys
import tempfile
import time
from pathlib import Path

import jusante

DEM = Path(jusante.__file__).parent / "sample_data/dambreak/dem.tif"
MATERIALS = ("Terra",) * 6 + ("Terra-enrocamento", "Concreto convencional", "Alvenaria", "Sem Informação", "Outros")
OTHERS = ("CATEGORIA_RISCO", "DANO_POTENCIAL", "POSSUI_PAE", "FASE_DE_VIDA", "USO_PRINCIPAL", "NM_EMPREENDEDOR")
HEADER = (
    *("BAR_CD_SNISB", "BAR_NM_NOME", "BAR_NU_LATITUDE", "BAR_NU_LONGITUDE", "BAR_NU_ALT_MAX_NIVEL_TERRENO"),
    *("BAR_NU_ALT_MAX_BASE_FUNDACAO", "BAR_NU_CAP_TOTAL_RESERV", "TIPO_MATERIAL", *OTHERS),
)


def made_up_row(code: int, draw: random.Random) -> str:
    """A third lack the height, a tenth the capacity; a few heights are negative, and a few capacities in m³."""

    def sometimes(share: float, value: float) -> str:
        return f"{value:.3f}" if draw.random() < share else ""

    height = draw.lognormvariate(1.6, 0.6) * (-1 if draw.random() < 0.01 else 1)
    capacity = draw.lognormvariate(-2.2, 1.5) * (1e6 if draw.random() < 0.005 else 1)
    place = f"{draw.uniform(36.45, 36.7):.6f};{draw.uniform(-84.35, -84.05):.6f}"
    sizes = f"{sometimes(0.67, height)};{sometimes(0.4, abs(height) + 1)};{sometimes(0.9, capacity)}"
    return f"{code};Barragem {code};{place};{sizes};{draw.choice(MATERIALS)}" + ";Não Classificado" * len(OTHERS)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        start, draw, register = time.process_time(), random.Random(1), Path(folder, "snisb.csv")
        rows = [";".join(HEADER), *(made_up_row(code, draw) for code in range(1, 31_001))]
        register.write_text("\n".join(rows), encoding="utf-8")
        making = time.process_time() - start

        def report(event: jusante.Event) -> None:
            if event.code in ("dams_checked", "dams_not_runnable"):
                print(f"{event.text}\n{time.process_time() - making:.1f} s of CPU time")
                sys.exit()

        jusante.batch(dams=register, dem=DEM, light=True, out=Path(folder, "out"), feedback=report)


if __name__ == "__main__":
    main()

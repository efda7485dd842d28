"""One name for each thing that QGIS has renamed, so that no version sees a call that it deprecates."""
from qgis.core import (Qgis, QgsProcessing, QgsProcessingAlgorithm, QgsProcessingFeatureSource,
                       QgsProcessingParameterDefinition, QgsProcessingParameterField,
                       QgsProcessingParameterNumber, QgsWkbTypes)
from qgis.PyQt.QtCore import QMetaType, QVariant

VERSION: int = Qgis.QGIS_VERSION_INT

if VERSION >= 33800:
    WkbType = Qgis.WkbType
    INTEGER_FIELD, REAL_FIELD, TEXT_FIELD = QMetaType.Type.Int, QMetaType.Type.Double, QMetaType.Type.QString
    LONG_FIELD = QMetaType.Type.LongLong
    NUMERIC_FIELDS = Qgis.ProcessingFieldParameterDataType.Numeric
    ADVANCED, HIDDEN = Qgis.ProcessingParameterFlag.Advanced, Qgis.ProcessingParameterFlag.Hidden
    REAL_NUMBER = Qgis.ProcessingNumberParameterType.Double
    ANY_LAYER = Qgis.ProcessingSourceType.VectorAnyGeometry
    LINE_LAYER = Qgis.ProcessingSourceType.VectorLine
    POLYGON_LAYER = Qgis.ProcessingSourceType.VectorPolygon
    EDITS_IN_PLACE = Qgis.ProcessingAlgorithmFlag.SupportsInPlaceEdits
    SKIP_VALIDITY_CHECKS = Qgis.ProcessingFeatureSourceFlag.SkipGeometryValidityChecks
    #: What follows `parameterAs` in the method that gives a list of field names.
    FIELD_NAMES = "Strings"
else:
    WkbType = QgsWkbTypes.Type
    INTEGER_FIELD, REAL_FIELD, TEXT_FIELD = QVariant.Int, QVariant.Double, QVariant.String
    LONG_FIELD = QVariant.LongLong
    NUMERIC_FIELDS = QgsProcessingParameterField.DataType.Numeric
    ADVANCED = QgsProcessingParameterDefinition.Flag.FlagAdvanced
    HIDDEN = QgsProcessingParameterDefinition.Flag.FlagHidden
    REAL_NUMBER = QgsProcessingParameterNumber.Type.Double
    ANY_LAYER = QgsProcessing.SourceType.TypeVectorAnyGeometry
    LINE_LAYER = QgsProcessing.SourceType.TypeVectorLine
    POLYGON_LAYER = QgsProcessing.SourceType.TypeVectorPolygon
    EDITS_IN_PLACE = QgsProcessingAlgorithm.Flag.FlagSupportsInPlaceEdits
    SKIP_VALIDITY_CHECKS = QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks
    FIELD_NAMES = "Fields"
